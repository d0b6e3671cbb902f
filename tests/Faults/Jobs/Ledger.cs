using SatCluster.Faults.Rig;
using SatCluster.Remote;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Faults.Jobs;

/// <summary>A job as its user knows it.</summary>
/// <param name="Name">Also its idempotency key.</param>
/// <param name="Problem">What was asked.</param>
/// <param name="Id">Completes when the cluster has acknowledged it.</param>
/// <param name="Result">The first final row that any silo reported.</param>
internal sealed record Ticket(string Name, Problem Problem, Task<string> Id, Task<JobRow> Result);

/// <summary>Submits jobs, and in the end holds the cluster to each of them.</summary>
internal sealed class Ledger(TestCluster cluster, Journal journal, CancellationToken stop)
{
    private readonly List<Ticket> _tickets = [];

    public int Jobs => _tickets.Count;

    public int Proofs => _tickets.Count(ticket => ticket.Problem.Expected == JobState.Unsat);

    /// <param name="kind">The start of its name.</param>
    /// <param name="problem">What to solve.</param>
    /// <param name="client">Whom to call, if not just any silo.</param>
    public Ticket Submit(string kind, Problem problem, ClusterClient? client = null)
    {
        string name = $"{kind}-{_tickets.Count}";
        client ??= cluster.Client;
        Task<string> id = SendAsync(name, problem, client);
        _tickets.Add(new Ticket(name, problem, id, ResultAsync()));
        return _tickets[^1];

        async Task<JobRow> ResultAsync() => await client.WaitAsync(await id, stop);
    }

    public Task AllAcknowledgedAsync() => Task.WhenAll(_tickets.Select(ticket => ticket.Id));

    public async Task AllEndedAsync()
    {
        foreach (Ticket ticket in _tickets)
        {
            await Waiting.UntilAsync($"job {ticket.Name} has ended", () => ticket.Result.IsCompleted, stop);
            JobRow row = await ticket.Result;
            Require(row.Status == ticket.Problem.Expected, ticket, $"ended {row.Status}: {row.Error}{row.Reason}");
        }
    }

    /// <summary>
    /// Each job is stored once, still has the result that was first reported, and that result is right.
    /// </summary>
    public async Task AuditAsync()
    {
        await AllEndedAsync();
        string again = await SendAsync(_tickets[0].Name, _tickets[0].Problem, cluster.Client);
        Require(again == await _tickets[0].Id, _tickets[0], "was made anew by a repeated submission");
        foreach (Machine machine in cluster.On)
        {
            ILookup<string, JobRow> stored =
                await machine.Client.ListJobsAsync().ToLookupAsync(row => row.File, null, stop);
            foreach (Ticket ticket in _tickets)
            {
                JobRow[] rows = [.. stored[ticket.Name]];
                Require(rows.Length == 1, ticket, $"is stored {rows.Length} times, says {machine.Name}");
                string first = Essence(await ticket.Result);
                Require(Essence(rows[0]) == first, ticket, $"was {first}, and now is {Essence(rows[0])}");
            }
        }

        foreach (Ticket ticket in _tickets)
            await CheckAnswerAsync(ticket, await cluster.Client.WaitAsync(await ticket.Id, stop));
    }

    /// <summary>Nothing of any job may then stay in the stores, not even what a killed silo had half written.</summary>
    public async Task DeleteAllAsync()
    {
        foreach (Ticket ticket in _tickets)
            await cluster.Client.DeleteJobAsync(await ticket.Id, stop);
        await Waiting.UntilAsync("no part or blob is left", async () => await cluster.CountStoredAsync() == 0, stop);
    }

    private static string Essence(JobRow row) => $"{row.Id} {row.Status} at {row.Ended:O} after {row.Ticks} ticks";

    private static void Require(bool holds, Ticket ticket, string otherwise)
    {
        if (!holds)
            throw new BrokenPromiseException($"job {ticket.Name} {otherwise}");
    }

    private async Task<string> SendAsync(string name, Problem problem, ClusterClient client)
    {
        Receipt receipt =
            await client.SubmitAsync(FormulaSource.FromBytes(name, problem.Text), problem.Options, name, stop);
        journal.Note($"job {name} is acknowledged as {receipt.Id}");
        return receipt.Id;
    }

    private async Task CheckAnswerAsync(Ticket ticket, JobRow row)
    {
        if (row.Status == JobState.Sat)
        {
            HashSet<int> model = [.. row.Model ?? []];
            Require(
                !model.Any(literal => model.Contains(-literal)) && ticket.Problem.Clauses.All(model.Overlaps),
                ticket,
                "has a wrong model");
        }
        else if (row.Status == JobState.Unsat)
        {
            using var proof = new MemoryStream();
            await cluster.Client.DownloadProofAsync(row.Id, proof, stop);
            proof.Position = 0;
            Formula formula = Formula.Read(new MemoryStream(ticket.Problem.Text), null, stop);
            ProofVerdict verdict = ProofChecker.Check(formula, proof, [], stop);
            Require(verdict.Holds, ticket, $"has a wrong proof: {verdict.Reason}");
        }
    }
}
