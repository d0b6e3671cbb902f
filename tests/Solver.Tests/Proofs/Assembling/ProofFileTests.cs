using System.Diagnostics;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Solver.Proofs.Logging;
using static SatCluster.Solver.Tests.Proofs.TestProofs;

namespace SatCluster.Solver.Tests.Proofs.Assembling;

public sealed class ProofFileTests : IDisposable
{
    private const string Proof = "2 0 1 0\n";

    private static readonly Formula Refuted = Read("p cnf 0 1\n0\n");
    private static readonly ProvenClause Conclusion = new([], 1);

    private readonly TemporaryFolder _folder = new();
    private readonly ProofWorkspace _workspace = new(null);

    public void Dispose()
    {
        _workspace.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("an older and longer proof")]
    public void A_file_appears_whole_or_not_at_all(string? old)
    {
        string path = _folder["proof"];
        if (old is not null)
            File.WriteAllText(path, old);
        ProofFile.EnsureWritable(path);

        var failure = Assert.Throws<ProofException>(() => ProofFile.Write(path, stream =>
        {
            stream.Write("2 0"u8);
            Assert.Equal(old, File.Exists(path) ? File.ReadAllText(path) : null);
            throw new IOException("No space left on device : 'elsewhere'");
        }));
        Assert.Equal($"Cannot write the proof to {path}: No space left on device.", failure.Message);
        Assert.Equal(old is null ? [] : ["proof"], _folder.Names);

        Write(path);
        Assert.Equal(Proof, File.ReadAllText(path));
        Assert.Equal(["proof"], _folder.Names);
    }

    [Theory]
    [InlineData("missing/proof", "the directory does not exist")]
    [InlineData(".", "it is a directory")]
    public void A_hopeless_target_is_known_up_front(string name, string reason)
    {
        string expected = $"Cannot write the proof to {_folder[name]}: {reason}.";
        Assert.Equal(expected, Assert.Throws<ProofException>(() => ProofFile.EnsureWritable(_folder[name])).Message);
        Assert.Equal(expected, Assert.Throws<ProofException>(() => Write(_folder[name])).Message);
    }

    [Fact]
    public void A_name_that_is_too_long_is_known_up_front() =>
        Assert.Throws<ProofException>(() => ProofFile.EnsureWritable(_folder[new string('x', 300)]));

    [LinuxFact]
    public void A_full_device_gives_a_clear_error()
    {
        using var full = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        var failure = Assert.Throws<ProofException>(
            () => ProofAssembler.Write(_workspace, Refuted, Conclusion, full, ProofFormat.Lrat, default));
        Assert.Equal("Cannot write the proof: No space left on device.", failure.Message);

        // Through a descriptor, so that no fault in the code under test could replace the device.
        string path = $"/dev/fd/{full.SafeFileHandle.DangerousGetHandle()}";
        failure = Assert.Throws<ProofException>(() => Write(path));
        Assert.Equal($"Cannot write the proof to {path}: No space left on device.", failure.Message);
    }

    [LinuxFact]
    public void A_link_stays_a_link()
    {
        File.CreateSymbolicLink(_folder["link"], "real");
        Write(_folder["link"]);
        Assert.Equal("real", new FileInfo(_folder["link"]).LinkTarget);
        Assert.Equal(Proof, File.ReadAllText(_folder["real"]));
    }

    [LinuxFact]
    public async Task A_named_pipe_is_written_in_place()
    {
        string pipe = _folder["pipe"];
        using (var mkfifo = Process.Start("mkfifo", [pipe]))
            await mkfifo.WaitForExitAsync();

        // With no reader yet, opening the pipe would block.
        ProofFile.EnsureWritable(pipe);
        Task<string> reading = Task.Run(() => File.ReadAllText(pipe));
        Write(pipe);
        Assert.Equal(Proof, await reading);
        Assert.Equal(0, new FileInfo(pipe).Length);
    }

    private void Write(string path) =>
        ProofFile.Write(_workspace, Refuted, Conclusion, path, ProofFormat.Lrat, CancellationToken.None);

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux's special files.";
    }
}
