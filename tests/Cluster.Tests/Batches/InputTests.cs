using System.Text;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Silo.Inputs;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Cluster.Tests.Batches;

public sealed class InputTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly List<string> _skipped = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_folder_gives_what_is_named_or_starts_like_a_formula_and_reports_the_rest()
    {
        byte[] formula = Encoding.UTF8.GetBytes("c a comment\n\n" + Samples.Sat);
        _folder.Write("EMPTY.CNF.xz", "");
        _folder.Write("bare", formula);
        _folder.Write("packed.gz", Samples.Gzip(formula));
        _folder.Write("sub/unnamed-archive", Samples.Gzip(Samples.Tar(("a.cnf", Samples.Sat))));
        _folder.Write("README.md", "A header looks like this:\np cnf 1 1\n");
        _folder.Write("weighted.wcnf", "p wcnf 1 1\n");
        _folder.Write(".git/hidden.cnf", formula);
        _folder.Write("rows.jsonl", "{}");

        Assert.Equal(
            ["EMPTY.CNF.xz Formula", "bare Formula", "packed.gz Formula", "unnamed-archive Tar"],
            Find(_folder.Root, _folder["./bare"]).Select(source => $"{Path.GetFileName(source.Path)} {source.Kind}"));
        Assert.Equal([".git", "README.md", "weighted.wcnf"], _skipped.Select(Path.GetFileName));
    }

    [LinuxFact]
    public void Links_to_folders_are_followed_once()
    {
        _folder.Write("elsewhere/a.cnf", Samples.Sat);
        Directory.CreateDirectory(_folder["in"]);
        Directory.CreateSymbolicLink(_folder["in/more"], "../elsewhere");
        Directory.CreateSymbolicLink(_folder["elsewhere/back"], "../in");

        Assert.Equal(_folder["in/more/a.cnf"], Assert.Single(Find(_folder["in"])).Path);
    }

    [Fact]
    public void An_output_that_is_an_input_is_refused()
    {
        _folder.Write("rows.jsonl", Samples.Sat);

        Assert.Throws<InputException>(() => Find(_folder["rows.jsonl"]));
        Assert.Throws<InputException>(() => Find(_folder.Root));
    }

    [Theory]
    [InlineData("set.tar")]
    [InlineData("set.zip")]
    public void An_archive_gives_its_formulas_under_distinct_names(string name)
    {
        (string, string)[] members =
        [
            ("./a.cnf", Samples.Sat), ("._a.cnf", "attributes"), ("notes", "words"), ("bare", Samples.Unsat),
            ("./a.cnf", Samples.Unsat),
        ];
        _folder.Write(name, name == "set.zip" ? Samples.Zip(members) : Samples.Tar(members));

        Assert.Equal(
            [($"{name}!./a.cnf", Samples.Sat), ($"{name}!bare", Samples.Unsat), ($"{name}!./a.cnf#2", Samples.Unsat)],
            Members(name));
        Assert.Equal(2, _skipped.Count);
    }

    [Fact]
    public void A_tar_cut_anywhere_before_its_end_mark_reports_the_loss()
    {
        byte[] whole = Samples.Tar(("a.cnf", Samples.Sat), ("b.cnf", Samples.Unsat));
        foreach (int length in (int[])[100, 512, 530, 600, 1024, 1100, 1536, 1550, 2048])
        {
            _folder.Write("cut.tar", whole[..length]);
            List<(string Name, string Text)> members = Members("cut.tar");

            Assert.Contains(members, member => member.Text == "failed");
            Assert.All(members, member => Assert.True(member.Text is Samples.Sat or Samples.Unsat or "failed"));
        }
    }

    [Fact]
    public void A_compressed_tar_with_a_wrong_checksum_ends_in_a_failure()
    {
        byte[] archive = Samples.Gzip(Samples.Tar(("a.cnf", Samples.Sat)));
        archive[^6] ^= 1;
        _folder.Write("set.tgz", archive);

        Assert.Equal(("set.tgz", "failed"), Members("set.tgz")[^1]);
    }

    [Fact]
    public void A_damaged_zip_member_fails_alone()
    {
        byte[] archive = Samples.Zip(("a.cnf", Samples.Sat), ("b.cnf", Samples.Unsat));
        archive[archive.AsSpan().IndexOf("2 3 0"u8)] = (byte)'1';
        _folder.Write("set.zip", archive);

        Assert.Equal([("set.zip!a.cnf", "failed"), ("set.zip!b.cnf", Samples.Unsat)], Members("set.zip"));
    }

    private static string TextOf(BatchInput input)
    {
        try
        {
            using var reader = new StreamReader(input.Open(CancellationToken.None));
            return reader.ReadToEnd();
        }
        catch (Exception exception) when (exception is InputException or InvalidDataException or IOException)
        {
            return "failed";
        }
    }

    [Theory]
    [InlineData("utf-8", "@/a é.cnf \n\n\t@/b,c.cnf\u00A0\n# done\n@/gone.cnf ")]
    [InlineData("utf-8", "\uFEFFsep=;\r\nPath;;\r\n@/a é.cnf;;\r\n;;\r\n\"@/b,c.cnf\";;\r\n@/gone.cnf;;\r\n\u001A")]
    [InlineData("utf-16", "\uFEFF\"@\\a é.cnf\"\r\n@\\b,c.cnf\r\n'@/gone.cnf'\r\n")]
    [InlineData("latin1", "@/a é.cnf\r@/b,c.cnf\r@/gone.cnf\r")]
    public void A_list_is_read_as_editors_and_spreadsheets_save_it(string encoding, string text)
    {
        _folder.Write("a é.cnf", "");
        _folder.Write("b,c.cnf", "");
        _folder.Write("list", Encoding.GetEncoding(encoding).GetBytes(text.Replace("@", _folder.Root)));

        Assert.Equal(
            [_folder["a é.cnf"], _folder["b,c.cnf"], _folder["gone.cnf"]], PathList.Read(_folder["list"], default));
    }

    [Fact]
    public void A_listed_name_that_exists_is_taken_as_it_is()
    {
        _folder.Write("a.cnf", "");
        _folder.Write("a.cnf;", "");
        _folder.Write("list", _folder["a.cnf;"]);

        Assert.Equal([_folder["a.cnf;"]], PathList.Read(_folder["list"], default));
    }

    private IReadOnlyList<InputSource> Find(params string[] paths) =>
        InputDiscovery.Find(paths, [_folder["rows.jsonl"]], _skipped.Add, CancellationToken.None);

    private List<(string Name, string Text)> Members(string archive) =>
    [
        .. ArchiveMembers.Of(Assert.Single(Find(_folder[archive])), _skipped.Add, CancellationToken.None)
            .Select(input => (input.Name[(_folder.Root.Length + 1)..], TextOf(input))),
    ];
}
