using SatCluster.Solver.Cdcl;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Sharing;
using SatCluster.Solver.Splitting;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Splitting;

/// <summary>
/// The real coordinator and workers on one thread, with every message delayed, shuffled and repeated.
/// </summary>
public sealed class UnreliableNetworkTests
{
    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public void Late_repeated_and_reordered_messages_and_lost_parties_never_change_the_answer(Strategy strategy)
    {
        long cubes = 0, importedUnits = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var job = new SeededJob(seed, strategy);
            var assumptions = new UserAssumptions(job.Formula, job.Options.Assumptions);
            if (assumptions.Contradicted != 0)
                continue;

            using var proof = new JobProof(job.Formula, job.Options with { Verify = true }, new ThreadsDriver());
            var network = new Network(job, assumptions.Literals, proof);
            Answer answer = network.Run();
            cubes += network.Coordinator.Progress.Closed;
            importedUnits += network.ImportedUnits;

            SolveResult result = answer.Model is { } model
                ? SolveResult.Satisfiable(assumptions.ToCheckedModel(model), "any")
                : SolveResult.Unsatisfiable(assumptions.FailedIn(answer.Refutation!), "any");
            Assert.Null(job.FindFault(result));
            if (answer.Refutation is { } refutation)
                proof.Conclude(refutation, [.. result.FailedAssumptions], CancellationToken.None);
        }

        Assert.Equal(strategy != Strategy.Portfolio, cubes > 0);
        Assert.True(importedUnits > 0);
    }

    private sealed class Network(SeededJob job, Literal[] assumptions, JobProof proof)
    {
        private const int MaxEvents = 1_000_000;

        private readonly Random _random = new(job.Options.Seed);
        private readonly ClauseHub _hub = new(job.Options.Workers);
        private readonly MemoryBudget _memory = new();
        private readonly List<(SearchWorker Worker, ProofLog Log)> _live = [];
        private readonly List<object> _inFlight = [];
        private int _started;
        private int _restarts;

        public Coordinator Coordinator { get; private set; } =
            new(job.Options.Strategy, Pacing.Forced, assumptions, proof.Log);

        public long ImportedUnits { get; private set; }

        public Answer Run()
        {
            while (_started < job.Options.Workers)
                StartWorker();

            for (int events = 0; !Coordinator.IsDecided; events++)
            {
                Assert.True(events < MaxEvents, $"Seed {job.Options.Seed} hangs.");
                int worker = _random.Next(_live.Count);
                int draw = _random.Next(100);
                if (draw == 0 && _started < job.Options.Workers + 5)
                    Replace(worker);
                else if (draw == 1 && _restarts++ < 2)
                    RestartFromCheckpoint();
                else if (draw < 60 && _inFlight.Count > 0)
                    DeliverAny();
                else if (_live[worker].Worker.Step(CancellationToken.None) is { } report)
                    _inFlight.Add(report);
            }

            while (_live.Count > 0)
                EndWorker(0);
            Assert.Equal(0, _memory.Used);
            return Coordinator.Answer;
        }

        private void DeliverAny()
        {
            int index = _random.Next(_inFlight.Count);
            object message = _inFlight[index];
            if (_random.Next(3) != 0)
                _inFlight.RemoveAt(index);

            if (message is Lease lease)
                _live.Find(live => live.Worker.Id == lease.Worker).Worker?.Accept(lease);
            else
                _inFlight.AddRange(Coordinator.Handle((WorkerReport)message));
        }

        /// <summary>The old workers' messages stay in flight, though not their word that they have joined.</summary>
        private void RestartFromCheckpoint()
        {
            byte[] checkpoint = Coordinator.Save();
            Coordinator = new(job.Options.Strategy, Pacing.Forced, assumptions, proof.Log);
            Coordinator.Restore(checkpoint);
            _inFlight.RemoveAll(message => message is WorkerReport { Kind: ReportKind.Joined });
            for (int left = _live.Count; left > 0; left--)
                Replace(0);
        }

        private void Replace(int index)
        {
            _inFlight.Add(WorkerReport.Left(_live[index].Worker.Id));
            EndWorker(index);
            StartWorker();
        }

        private void StartWorker()
        {
            var engine = new EngineOptions { Seed = job.Options.Seed, Hurried = job.Options.Hurried };
            var problem = new SearchProblem(job.Formula.Clauses, assumptions, 0, engine, Pacing.Forced);
            ProofLog log = proof.Workspace.OpenLog();
            _live.Add((new SearchWorker(_started, problem, _memory, log, _hub), log));
            _inFlight.Add(WorkerReport.Joined(_started++));
        }

        private void EndWorker(int index)
        {
            ImportedUnits += _live[index].Worker.Statistics.ImportedUnits;
            _live[index].Worker.Dispose();
            _live[index].Log.Dispose();
            _live.RemoveAt(index);
        }
    }
}
