using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Blobs;
using SatCluster.Silo.Stores.Sql;
using SatCluster.Support.Minio;

namespace SatCluster.Cluster.Tests.Stores;

internal sealed class MinioFactAttribute : FactAttribute
{
    public override string? Skip => MinioProgram.ReasonToSkip();
}

public sealed class BlobTests : StoreTest, IDisposable
{
    private static readonly JobScope TheJob = new("j", IsBatch: false);
    private static readonly byte[] Large = [.. Enumerable.Range(0, 200_000).Select(index => (byte)(index % 7))];

    private readonly Scratch _blobs = new();

    private string[] Files => Directory.GetFiles(_blobs.Root, "*", SearchOption.AllDirectories);

    public void Dispose() => _blobs.Dispose();

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task A_folder_holds_formulas_and_parts_compressed_and_only_while_a_row_names_them(Backend backend)
    {
        await OpenAsync(backend, new FolderBlobs(_blobs.Root));

        await LiveThroughAsync(() => Files.Length);
    }

    [MinioFact]
    public async Task An_object_store_does_the_same_and_its_absence_is_an_outage_and_no_damage()
    {
        using var minio = new MinioServer();
        var access = new S3Access(minio.Endpoint, Region: null, MinioServer.KeyId, minio.SecretKey, SessionToken: null);
        await OpenAsync(Backend.Sqlite, new S3Blobs($"s3://{MinioServer.Bucket}/a/prefix", access));
        await LiveThroughAsync(() => minio.Objects);
        Assert.Contains("bucket", await RefusalAsync(new() { Blobs = "s3://absent", S3 = access }));
        Assert.Contains(
            "signature", await RefusalAsync(new() { Blobs = "s3://blobs", S3 = access with { SecretKey = "wrong" } }));

        Claim claim = await StartAsync("j");
        await Store.PutPartsAsync(claim, [Part(PartKind.Problem, Large)]);
        minio.Kill();
        await Assert.ThrowsAsync<StoreUnavailableException>(() => PartAsync("j", PartKind.Problem));
        await Assert.ThrowsAsync<StoreUnavailableException>(Store.CheckBlobsAsync);
        await Store.DeleteAsync(TheJob);
        minio.Start();
        await Store.SweepAsync();
        Assert.Equal(0, minio.Objects);
    }

    [Theory, On(Backend.Sqlite), On(Backend.Postgres)]
    public async Task An_upload_that_no_row_came_to_name_is_swept_and_a_late_row_is_refused(Backend backend)
    {
        await OpenAsync(backend, new FolderBlobs(_blobs.Root));
        var uploader = new StoredBlobs(Database, new FolderBlobs(_blobs.Root), Clock);
        Content[] staged = await uploader.StageAsync([Large]);
        await Store.SweepAsync();
        Assert.Single(Files);

        Pass(2 * StoredBlobs.Grace);
        await Store.SweepAsync();

        Assert.Empty(Files);
        await Assert.ThrowsAsync<StoreUnavailableException>(
            () => Database.RunAsync(Access.Fill, [.. uploader.Hold(staged)]));
    }

    [Fact]
    public async Task A_silo_with_other_blobs_or_none_is_refused_and_only_a_blob_that_is_lost_counts_as_damage()
    {
        await OpenAsync(Backend.Sqlite, new FolderBlobs(_blobs["right"]));
        await Store.PutPartsAsync(await StartAsync("j"), [Part(PartKind.Problem, Large)]);
        foreach (IBlobStore? other in (IBlobStore?[])[null, new FolderBlobs(_blobs["wrong"])])
        {
            await OpenAsync(Backend.Sqlite, other);
            Assert.Contains(
                "--blobs", (await Assert.ThrowsAsync<StoreUnavailableException>(Store.CheckBlobsAsync)).Message);
            await Assert.ThrowsAsync<StoreUnavailableException>(() => PartAsync("j", PartKind.Problem));
        }

        await OpenAsync(Backend.Sqlite, new FolderBlobs(_blobs["right"]));
        File.WriteAllBytes(Files[0], [1, 2, 3]);
        await Assert.ThrowsAsync<DamagedPartException>(() => PartAsync("j", PartKind.Problem));
        File.Delete(Files[0]);
        await Assert.ThrowsAsync<DamagedPartException>(() => PartAsync("j", PartKind.Problem));
    }

    [Fact]
    public async Task A_database_that_cannot_grow_refuses_parts_as_full_and_shrinks_by_a_deletion()
    {
        await OpenAsync(Backend.Sqlite);
        Claim claim = await StartAsync("j");
        await Database.RunAsync(Access.Write, new Statement("PRAGMA max_page_count = 1000"));

        await Assert.ThrowsAsync<StoreFullException>(async () =>
        {
            for (int index = 0; index < 100; index++)
                await Store.PutPartsAsync(claim, [new Part(new PartKey(PartKind.ProofPiece, 1, index), Large)]);
        });
        Assert.EndsWith("is full", await Store.CheckSpaceAsync());

        await Store.DeleteAsync(TheJob);
        await Store.SweepAsync();
        Assert.Null(await Store.CheckSpaceAsync());
        Assert.InRange((await Database.ReadAsync(new Statement("PRAGMA page_count")))[0].Long(0), 1, 150);
    }

    private async Task<string> RefusalAsync(StoreOptions options) => (await Assert.ThrowsAsync<StoreException>(
        () => JobStores.OpenAsync(connection: null, _blobs["data"], options, default))).Message;

    private async Task LiveThroughAsync(Func<int> blobs)
    {
        await AddAsync(Job("j") with { Content = Large });
        await Store.PutFormulaChunkAsync(Formula.Hash, 0, Large);
        Claim claim = await StartAsync("j");
        await Store.PutPartsAsync(claim, [Part(PartKind.Checkpoint, Large), Part(PartKind.Units, 1)]);
        await Store.PutPartsAsync(claim, [Part(PartKind.Checkpoint, Large[1..]), Part(PartKind.Proof, Large)]);
        await Store.PutPartsAsync(claim with { Epoch = 9 }, [Part(PartKind.Problem, Large)]);
        await Store.SweepAsync();

        Assert.Equal(3, blobs());
        Assert.InRange((await GetAsync("j")).StoredBytes, 3, Large.Length / 100);
        Assert.Equal(Large[1..], await PartAsync("j", PartKind.Checkpoint));
        Assert.Equal(Large, await Store.GetFormulaChunkAsync(Formula.Hash, 0));

        await Store.FinishAsync([End(claim, JobStatus.Unsat)]);
        await Store.SweepAsync();
        Assert.Equal(2, blobs());

        await AddAsync(Job("twin"));
        await Store.DeleteAsync(new JobScope("twin", IsBatch: false));
        await Store.DeleteAsync(TheJob);
        await Store.SweepAsync();
        Assert.Equal(0, blobs());
    }
}
