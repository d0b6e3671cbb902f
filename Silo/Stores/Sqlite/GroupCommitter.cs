using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Silo.Stores.Sqlite;

/// <summary>The one writer of a database. Writes that arrive during a commit share the next, and its flush.</summary>
internal sealed class GroupCommitter : IAsyncDisposable
{
    // Bounds how long the first write of a group waits for the others.
    private const int MaxStatements = 2000;

    private readonly BlockingCollection<Write> _waiting = [];
    private readonly SqliteSession _session;
    private readonly Task _thread;

    /// <param name="session">Becomes its own.</param>
    public GroupCommitter(SqliteSession session)
    {
        _session = session;
        _thread = Task.Factory.StartNew(
            CommitAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <exception cref="InvalidOperationException">It has been disposed of.</exception>
    public Task<List<Row>[]> WriteAsync(IReadOnlyList<Statement> statements)
    {
        var write = new Write(statements);
        _waiting.Add(write);
        return write.Task;
    }

    /// <summary>Commits the writes that it has taken.</summary>
    public async ValueTask DisposeAsync()
    {
        _waiting.CompleteAdding();
        await _thread.ConfigureAwait(false);
        _waiting.Dispose();
        _session.Dispose();
    }

    private static bool IsLockedOut(Exception exception) =>
        exception is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY };

    private void CommitAll()
    {
        foreach (Write first in _waiting.GetConsumingEnumerable())
        {
            List<Write> group = [first];
            for (int size = first.Statements.Count; size < MaxStatements && _waiting.TryTake(out Write? next);)
            {
                group.Add(next);
                size += next.Statements.Count;
            }

            Commit(group);
        }
    }

    private void Commit(List<Write> group)
    {
        try
        {
            List<Row>[][] results = _session.Run(writes: true, group.Select(write => write.Statements));
            for (int index = 0; index < group.Count; index++)
                group[index].SetResult(results[index]);
        }
        catch (Exception exception) when (group.Count == 1 || IsLockedOut(exception))
        {
            group.ForEach(write => write.SetException(exception));
        }
        catch (Exception)
        {
            // One write's fault must not fail its neighbours.
            group.ForEach(write => Commit([write]));
        }
    }

    private sealed class Write(IReadOnlyList<Statement> statements)
        : TaskCompletionSource<List<Row>[]>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public IReadOnlyList<Statement> Statements { get; } = statements;
    }
}
