using System.Formats.Tar;
using System.IO.Compression;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Workbench.Inputs;

/// <summary>Streams the formulas of a tar or zip archive. Nothing is unpacked to disk.</summary>
internal static class ArchiveMembers
{
    /// <summary>The archive's formulas and, if it breaks off, a last input that stands for the rest of it.</summary>
    public static IEnumerable<BatchInput> Of(InputSource archive, Action<string> skip, CancellationToken cancellation)
    {
        IEnumerable<Member> members = archive.Kind == InputKind.Zip
            ? OfZip(archive.Path, cancellation)
            : OfTar(archive.Path, cancellation);
        using IEnumerator<BatchInput> formulas = Formulas(archive.Path, members, skip, cancellation).GetEnumerator();
        Exception? failure;
        while (TryAdvance(formulas, archive.Path, out failure))
            yield return formulas.Current;

        if (failure is not null)
            yield return BatchInput.Failed(archive.Path, failure);
    }

    private static bool TryAdvance(IEnumerator<BatchInput> formulas, string archive, out Exception? failure)
    {
        failure = null;
        try
        {
            return formulas.MoveNext();
        }
        catch (Exception exception)
        {
            failure = exception is FormulaException or OperationCanceledException
                ? exception
                : new InputException($"{archive}: broken archive: {InputException.CauseOf(exception)}", exception);
            return false;
        }
    }

    private static IEnumerable<BatchInput> Formulas(
        string archive, IEnumerable<Member> members, Action<string> skip, CancellationToken cancellation)
    {
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (Member member in members)
        {
            cancellation.ThrowIfCancellationRequested();
            if (OpenerIfFormula(member) is not { } open)
            {
                skip($"{archive}!{member.Name}");
                continue;
            }

            // An archive may hold one name twice, but each row needs its own.
            string name = member.Name;
            for (int copy = 2; !names.Add(name); copy++)
                name = $"{member.Name}#{copy}";
            yield return new BatchInput($"{archive}!{name}", _ => open(), IsMember: true);
        }
    }

    private static Func<MemberStream>? OpenerIfFormula(Member member)
    {
        if (member.Open is null || Array.Exists(member.Name.Split('/'), InputKinds.IsHidden))
            return null;

        InputKind kind = InputKinds.OfName(member.Name);
        if (kind != InputKind.Other)
            return kind == InputKind.Formula ? member.Open : null;

        // A member can be read only once, so a compressed one is judged by its name: instance.xz, not notes.txt.xz.
        string plainName = InputKinds.WithoutCompression(member.Name);
        if (plainName != member.Name)
            return Path.HasExtension(plainName) ? null : member.Open;

        MemberStream content = member.Open();
        return InputKinds.OfContent(content.Peek(InputKinds.HeadLength)) == InputKind.Formula ? () => content : null;
    }

    private static IEnumerable<Member> OfTar(string path, CancellationToken cancellation)
    {
        using Stream file = InputPath.Open(path, cancellation);
        using Stream content = Decompression.Open(file, cancellation: cancellation);
        using var reader = new TarReader(content, leaveOpen: true);
        while (reader.GetNextEntry() is { } entry)
        {
            if (entry.EntryType is TarEntryType.Directory or TarEntryType.GlobalExtendedAttributes)
                continue;

            Stream data = entry.DataStream ?? Stream.Null;
            bool isFile = entry.EntryType
                is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile;
            yield return new Member(entry.Name, isFile ? () => new MemberStream(data, entry.Length, null) : null);

            // The reader would skip the rest itself, but deaf to cancellation.
            data.Drain(cancellation);
        }

        // A compressed archive's checksum comes after its last member.
        content.Drain(cancellation);
    }

    private static IEnumerable<Member> OfZip(string path, CancellationToken cancellation)
    {
        using Stream file = InputPath.Open(path, cancellation);
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            if (entry.FullName.EndsWith('/'))
                continue;

            Stream? data = null;
            yield return new Member(entry.FullName, () =>
            {
                data = entry.IsEncrypted ? throw new InvalidDataException("the member is encrypted") : entry.Open();
                return new MemberStream(data, entry.Length, entry.Crc32);
            });
            data?.Dispose();
        }
    }

    /// <summary>A link or device has no content to open.</summary>
    private sealed record Member(string Name, Func<MemberStream>? Open);
}
