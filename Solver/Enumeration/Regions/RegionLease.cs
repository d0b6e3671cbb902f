using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Enumeration.Regions;

/// <summary>Asks a worker to list or count a region for a while. Doing so twice is harmless.</summary>
/// <param name="Region">What to list or count.</param>
/// <param name="Ticks">The effort after which to report, roughly.</param>
/// <param name="MostModels">The number of models after which to report.</param>
/// <param name="Share">Whether another worker is idle, so that what is left should come back in two parts.</param>
internal sealed record RegionLease(Region Region, long Ticks, long MostModels, bool Share)
{
    private const int Version = 1;

    public static RegionLease Of(Lease lease) => PackedRecord.Unpack(lease.Payload!, "lease", Version, reader =>
        new RegionLease(Region.Read(reader), lease.Ticks, reader.ReadNumber(), reader.ReadBoolean()));

    public Lease ToLease(int worker, long epoch) => new(worker, epoch, LeaseKind.Cube, Region.Path, Ticks)
    {
        Payload = PackedRecord.Pack(Version, writer =>
        {
            Region.Write(writer);
            writer.WriteNumbers(MostModels);
            writer.Write(Share);
        }),
    };
}
