using SatCluster.Silo.Inputs;

namespace SatCluster.Workbench.Inputs;

/// <summary>Finds the formulas and archives under a batch's paths, each once, in a stable order.</summary>
internal sealed class InputDiscovery
{
    private readonly HashSet<string> _seen = new(RealPath.Comparer);
    private readonly HashSet<string> _walkedFolders = new(RealPath.Comparer);
    private readonly HashSet<string> _outputs;
    private readonly List<InputSource> _sources = [];
    private readonly Action<string> _skip;
    private readonly CancellationToken _cancellation;

    private InputDiscovery(IEnumerable<string> outputs, Action<string> skip, CancellationToken cancellation)
    {
        _outputs = new HashSet<string>(outputs.Select(RealPath.Of), RealPath.Comparer);
        _skip = skip;
        _cancellation = cancellation;
    }

    /// <param name="paths">Files, folders and archives. A file named here is a formula unless it is an archive.</param>
    /// <param name="outputs">The files that the batch writes.</param>
    /// <param name="skip">Hears of each file or folder that is left out.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">An output is one of the inputs.</exception>
    public static IReadOnlyList<InputSource> Find(
        IEnumerable<string> paths, IEnumerable<string> outputs, Action<string> skip, CancellationToken cancellation)
    {
        var discovery = new InputDiscovery(outputs, skip, cancellation);
        foreach (string path in paths)
        {
            cancellation.ThrowIfCancellationRequested();
            if (path != InputPath.StandardInput && Directory.Exists(path))
                discovery.Walk(path);
            else
                discovery.AddNamed(path);
        }

        return discovery._sources;
    }

    private void AddNamed(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            Add(new InputSource(path, InputKind.Formula, new InputException($"'{path}' is not a path")), path);
            return;
        }

        if (_outputs.Contains(RealPath.Of(path)))
            throw OverwriteOf(path);

        InputKind kind = KindOf(path);
        Add(new InputSource(path, kind == InputKind.Other ? InputKind.Formula : kind), Path.GetFullPath(path));
    }

    private void Walk(string root)
    {
        var folders = new Stack<string>([root]);
        while (folders.TryPop(out string? folder))
        {
            // Links may lead to a folder twice, or in a circle.
            string realFolder = RealPath.Of(folder);
            if (!_walkedFolders.Add(realFolder))
                continue;

            var subfolders = new Stack<string>();
            foreach (FileSystemInfo entry in EntriesOf(folder))
            {
                _cancellation.ThrowIfCancellationRequested();
                string path = Path.Join(folder, entry.Name);
                if (InputKinds.IsHidden(entry.Name))
                    _skip(path);
                else if (entry is DirectoryInfo)
                    subfolders.Push(path);
                else
                    AddFound(path, entry, realFolder);
            }

            foreach (string subfolder in subfolders)
                folders.Push(subfolder);
        }
    }

    private FileSystemInfo[] EntriesOf(string folder)
    {
        try
        {
            FileSystemInfo[] entries = new DirectoryInfo(folder).GetFileSystemInfos();
            Array.Sort(entries, (first, second) => string.CompareOrdinal(first.Name, second.Name));
            return entries;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            _sources.Add(new InputSource(folder, InputKind.Formula, InputException.For(folder, exception)));
            return [];
        }
    }

    private void AddFound(string path, FileSystemInfo entry, string realFolder)
    {
        InputKind kind = KindOf(path);
        bool isLink = entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
        bool isOutput = _outputs.Contains(isLink ? RealPath.Of(path) : Path.Join(realFolder, entry.Name));
        if (kind != InputKind.Other && isOutput)
            throw OverwriteOf(path);

        if (kind != InputKind.Other)
            Add(new InputSource(path, kind), entry.FullName);
        else if (!isOutput)
            _skip(path);
    }

    private void Add(InputSource source, string fullPath)
    {
        if (_seen.Add(fullPath))
            _sources.Add(source);
    }

    private InputKind KindOf(string path)
    {
        InputKind kind = InputKinds.OfName(path);
        try
        {
            return kind == InputKind.Other ? InputKinds.OfFile(path, _cancellation) : kind;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // It may be a formula, so it gets a row, and reading it will name the fault.
            return InputKind.Formula;
        }
    }

    private static InputException OverwriteOf(string path) =>
        new($"{path} is both an input and an output; it would be overwritten");
}
