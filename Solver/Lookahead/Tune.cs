namespace SatCluster.Solver;

internal static class Tune
{
    public static float Get(string name, double standard) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? float.Parse(text, null) : (float)standard;
}
