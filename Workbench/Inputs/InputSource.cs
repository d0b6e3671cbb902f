namespace SatCluster.Workbench.Inputs;

/// <summary>A formula or archive on disk, or a path that could not be explored.</summary>
internal sealed record InputSource(string Path, InputKind Kind, Exception? Failure = null);
