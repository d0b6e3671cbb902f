using System.IO.Compression;
using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using static SatCluster.Solver.Tests.Formulas.FormulaText;

namespace SatCluster.Solver.Tests.Formulas;

public sealed class DecompressionTests
{
    /// <summary>
    /// Two clauses. With no header to count them by, only the archive can tell that some are missing.
    /// </summary>
    private const string Content = "1 -2 0\n2 3 0\n";

    /// <summary>The content as each format's own command packs it.</summary>
    private static readonly Dictionary<string, string> Packed = new()
    {
        ["gzip"] = "H4sIAAAAAAAAAzNU0DVSMOAyUjAGkgB18NsiDQAAAA==",
        ["xz"] = "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAMMSAtMiAwCjIgMyAwCgAAAAApvpfBmABrhAABJQ1xGcS2H7bzfQEAAAAABFla",
        ["lzma"] = "XQAAgAD//////////wAYiAH8tl0xvdzxrs4uWZNp+v/4r8AA",
        ["bzip2"] = "QlpoOTFBWSZTWeG0baAAAATYAAAQQAJ4ACAAIaaM1CGA5QFco98XckU4UJDhtG2g",
        ["zstd"] = "KLUv/QRYaQAAMSAtMiAwCjIgMyAwCoW14XQ=",
    };

    public static TheoryData<string> Formats => [.. Packed.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Concatenated_streams_are_read_whole(string format)
    {
        byte[] one = Archive(format);
        foreach (int step in new[] { 1, 7, one.Length, 1000 })
            Assert.Equal(Content + Content + Content, Unpack([.. one, .. one, .. one], step));
        Assert.Equal("(1 -2)(2 3)", Show(Read(one)));
    }

    [Fact]
    public void A_dictionary_that_is_too_large_is_named()
    {
        byte[] archive = Archive("lzma");
        BitConverter.TryWriteBytes(archive.AsSpan(1), 1 << 28);

        Assert.Contains("dictionary of over 64 MiB", ErrorOf(archive));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_cut_at_any_byte_is_an_error(string format)
    {
        byte[] one = Archive(format);
        byte[] two = [.. one, .. one];
        for (int length = 1; length < two.Length; length++)
        {
            string cause = length < Decompression.LzmaHeaderLength ? "line" : $"{format} archive";
            if (length != one.Length)
                Assert.Contains(cause, ErrorOf(two[..length]));
        }
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("xz")]
    [InlineData("bzip2")]
    [InlineData("zstd")]
    public void A_flipped_bit_never_changes_the_clauses_in_silence(string format)
    {
        for (int bit = 0; bit < 8 * Archive(format).Length; bit++)
        {
            byte[] damaged = Archive(format);
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            string? clauses = null;
            Exception? error = Record.Exception(() => clauses = Show(Read(damaged)));
            Assert.True(error is FormulaException || clauses == "(1 -2)(2 3)", $"bit {bit}: {clauses}{error}");
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Text_after_the_archive_is_an_error(string format)
    {
        Assert.Contains($"{format} archive", ErrorOf([.. Archive(format), .. "-1 0\n"u8]));
        Assert.Contains($"{format} archive", ErrorOf([.. Archive(format), 0, 0, 0, 0, .. "-1 0\n"u8, 0, 0]));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("xz")]
    [InlineData("bzip2")]
    public void Zeros_after_the_archive_are_padding(string format) =>
        Assert.Equal(Content, Unpack([.. Archive(format), .. new byte[10240]], step: 4096));

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void A_long_gzip_file_is_read_whole_and_its_cuts_are_noticed(CompressionLevel level)
    {
        string text = string.Concat(Enumerable.Range(1, 40_000).Select(variable => $"{variable} 0\n"));
        byte[] archive = Gzip(Encoding.ASCII.GetBytes(text), level);
        Assert.Equal(text, Unpack(archive, step: 1 << 20));
        foreach (int missing in new[] { 1, 4, 8, 9, 30, archive.Length / 2 })
            Assert.Contains("gzip archive is truncated", ErrorOf(archive[..^missing]));
    }

    [Fact]
    public void The_byte_limit_counts_what_is_unpacked()
    {
        byte[] archive = Gzip([.. "c"u8, .. new byte[1 << 20]], CompressionLevel.Optimal);
        Assert.Contains("limit of 100000 bytes", ErrorOf(archive, new ReadOptions { MaxBytes = 100_000 }));
    }

    [Fact]
    public void Plain_data_passes_through_and_its_source_stays_open()
    {
        var source = new MemoryStream(Encoding.ASCII.GetBytes(Content));
        using (var reader = new StreamReader(Decompression.Open(source)))
            Assert.Equal(Content, reader.ReadToEnd());
        Assert.True(source.CanRead);
    }

    private static byte[] Archive(string format) => Convert.FromBase64String(Packed[format]);

    private static string Unpack(byte[] archive, int step)
    {
        using var reader = new StreamReader(Decompression.Open(new TrickleStream(archive, step)));
        return reader.ReadToEnd();
    }

    private static byte[] Gzip(byte[] content, CompressionLevel level)
    {
        var archive = new MemoryStream();
        using (var encoder = new GZipStream(archive, level))
            encoder.Write(content);
        return archive.ToArray();
    }
}
