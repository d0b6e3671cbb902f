namespace SatCluster.Workbench.Inputs;

internal enum InputKind
{
    Other,
    Formula,
    Tar,
    Zip,
}
