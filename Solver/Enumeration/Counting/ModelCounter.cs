using System.Numerics;
using SatCluster.Solver.Enumeration.Backtracking;
using SatCluster.Solver.Enumeration.Regions;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>
/// Counts a region by splitting on shown variables, multiplying components and caching their counts. A branch is
/// entered only with a witness, so every component has a model, and one with no shown variable counts once.
/// </summary>
internal sealed class ModelCounter : IRegionEngine
{
    private readonly ClauseIndex _index;
    private readonly ComponentCache _cache;
    private readonly MemoryBudget _memory;
    private readonly PathTrail _trail;
    private readonly WitnessFinder _finder;
    private readonly ProbeCandidates _candidates;
    private readonly ComponentSplitter _splitter;

    // The first stands for the whole region, and each further one for a decision below it.
    private readonly List<Branch> _branches = [];

    // The region that the branches are a partial count of. If it is leased next, the count goes on.
    private Region? _paused;

    public ModelCounter(
        ClauseIndex index, ComponentCache cache, int[] ranks, MemoryBudget memory, CancellationToken cancellation)
    {
        (_index, _cache, _memory) = (index, cache, memory);
        _trail = new PathTrail(index, memory, cancellation);
        _finder = new WitnessFinder(index, _trail, memory);
        _candidates = new ProbeCandidates(index.VariableCount, _trail);
        _splitter = new ComponentSplitter(index, _trail, cache, ranks, _candidates);
    }

    public long Ticks => _trail.Ticks;

    public RegionResult Serve(RegionLease lease, CancellationToken cancellation)
    {
        bool isResumed = lease.Region.IsSameAs(_paused);
        _paused = null;
        if (!isResumed && !TryStart(lease.Region, cancellation))
            return new RegionResult(BigInteger.Zero, []);
        if (TryFinish(_trail.Ticks + lease.Ticks, cancellation))
            return new RegionResult(_branches[0].Product, []);
        if (lease.Share)
            return Share(lease.Region);

        _paused = lease.Region;
        return new RegionResult(BigInteger.Zero, [lease.Region]);
    }

    public void Dispose()
    {
        Discard();
        _finder.Dispose();
    }

    private bool TryStart(Region region, CancellationToken cancellation)
    {
        Discard();
        _trail.Backtrack(0);
        if (_trail.IsRefuted)
            return false;

        foreach (Literal literal in region.Path)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_trail.Decide(literal))
                return false;
        }

        Variable[] all = [.. Enumerable.Range(0, _index.VariableCount).Select(variable => new Variable(variable))];
        _branches.Add(new Branch(null, region.Scope) { Unsettled = all });
        return true;
    }

    /// <summary>Pauses only before a branch is taken apart, so each branch above that one has a child.</summary>
    private bool TryFinish(long tickLimit, CancellationToken cancellation)
    {
        for (bool hasBegun = false; ; hasBegun = true)
        {
            Branch branch = _branches[^1];
            if (!branch.IsSplit)
            {
                if ((hasBegun && _trail.Ticks >= tickLimit) || !TrySplit(branch, tickLimit, cancellation))
                    return false;
            }
            else if (branch.Pending.Count > 0)
            {
                Enter(branch.Pending);
            }
            else if (_branches.Count == 1)
            {
                return true;
            }
            else
            {
                Leave(branch);
            }
        }
    }

    private bool TrySplit(Branch branch, long tickLimit, CancellationToken cancellation)
    {
        Verdict verdict = branch.Unsettled is { } scope
            ? _finder.Find(scope, tickLimit, cancellation)
            : Verdict.Satisfiable;
        if (verdict == Verdict.Satisfiable)
        {
            _candidates.Probe(branch.Scope, _finder.Witness, cancellation);
            branch.Product = _splitter.Split(branch.Scope, branch.Pending, cancellation);
            Charge(branch);
        }

        return branch.IsSplit = verdict != Verdict.Unknown;
    }

    private void Enter(List<Component> pending)
    {
        Component component = pending[^1];
        pending.RemoveAt(pending.Count - 1);
        _branches.Add(new Branch(component.Key, component.Variables) { Level = _trail.Level });
        _trail.Decide(component.Branch.WithValue(_finder.Witness[component.Branch.Index]));
    }

    /// <summary>Turns from a first branch to the second, or from the second back to the parent.</summary>
    private void Leave(Branch branch)
    {
        Literal decision = _trail.Decisions[branch.Level];
        _trail.Backtrack(branch.Level);
        Release(branch);
        if (branch.FirstCount is not { } first)
        {
            (branch.FirstCount, branch.Product, branch.Unsettled) = (branch.Product, BigInteger.Zero, branch.Scope);
            branch.IsSplit = !_trail.Decide(~decision);
            return;
        }

        if (branch.Product.IsZero)
            _candidates.Add(decision.Variable);
        BigInteger count = first + branch.Product;
        _cache.Add(branch.Key, count);
        _branches.RemoveAt(_branches.Count - 1);
        _branches[^1].Product *= count;
    }

    /// <summary>Gives away the highest work that is not begun, and keeps the count below it under way.</summary>
    private RegionResult Share(Region leased)
    {
        BigInteger found = BigInteger.Zero, factor = BigInteger.One;
        Variable[] scope = leased.Scope;
        while (_branches is [var top, var child, ..])
        {
            factor *= top.Product;
            top.Product = BigInteger.One;
            int level = child.Level;
            if (top.Pending.Count > 0)
            {
                int given = (top.Pending.Count + 1) / 2;
                Region other = CubeAt(level, ScopeOf(top.Pending[..given]));
                top.Pending.RemoveRange(0, given);
                _paused = CubeAt(level, [.. child.Scope, .. ScopeOf(top.Pending)]);
                return new RegionResult(found, [_paused, other]) { Factor = factor, AreIndependent = true };
            }

            Release(top);
            _branches.RemoveAt(0);
            scope = child.Scope;
            if (child.FirstCount is not { } first)
            {
                _paused = CubeAt(level + 1, scope);
                Region other = Region.Cube([.. _trail.Decisions[..level], ~_trail.Decisions[level]], scope);
                return new RegionResult(found, [_paused, other]) { Factor = factor };
            }

            found += factor * first;
        }

        // Not even a witness is at hand, so the cube is split blindly.
        _paused = CubeAt(_trail.Level, scope);
        Region[] parts = _trail.Busiest(scope) is { } variable ? _paused.Halves(variable) : [_paused];
        return new RegionResult(found, parts) { Factor = factor };
    }

    private Region CubeAt(int level, Variable[] scope) => Region.Cube([.. _trail.Decisions[..level]], scope);

    private static Variable[] ScopeOf(List<Component> components) =>
        [.. components.SelectMany(component => component.Variables)];

    private void Charge(Branch branch)
    {
        long bytes = 0;
        foreach (Component component in branch.Pending)
            bytes += component.Charge;
        if (bytes > 0)
            _memory.Take(bytes);
        branch.Charged = bytes;
    }

    private void Release(Branch branch)
    {
        if (branch.Charged > 0)
            _memory.Release(branch.Charged);
        branch.Charged = 0;
    }

    private void Discard()
    {
        _branches.ForEach(Release);
        _branches.Clear();
    }

    /// <summary>One value of a component's variable, or the region itself.</summary>
    private sealed class Branch(byte[]? key, Variable[] scope)
    {
        public byte[]? Key => key;

        /// <summary>The trail's level before its decision.</summary>
        public int Level { get; init; }

        public Variable[] Scope => scope;

        /// <summary>The variables for which the witness does not yet fit this branch, if any.</summary>
        public Variable[]? Unsettled { get; set; }

        /// <summary>In a second branch, the count of the first.</summary>
        public BigInteger? FirstCount { get; set; }

        public bool IsSplit { get; set; }

        public List<Component> Pending { get; } = [];

        /// <summary>The product of the components that are counted so far.</summary>
        public BigInteger Product { get; set; }

        public long Charged { get; set; }
    }
}
