namespace SatCluster.Silo.Batches.Inputs;

internal enum InputKind
{
    Other,
    Formula,
    Tar,
    Zip,
}
