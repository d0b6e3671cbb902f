using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Proofs;
using SatCluster.Support;
using static SatCluster.Solver.Formulas.Clauses.Literal;
using static SatCluster.Support.RandomClauses;

namespace SatCluster.Solver.Tests.Parallelism.Cubes;

public sealed class CubeTreeTests
{
    [Fact]
    public void A_refutation_closes_every_cube_that_contains_its_failed_assumptions()
    {
        var tree = new CubeTree([], log: null);
        (CubeNode left, CubeNode right) = tree.Split(tree.Root, FromNumber(1));
        (CubeNode leftWith, CubeNode leftWithout) = tree.Split(left, FromNumber(2));
        (CubeNode rightWithout, CubeNode rightWith) = tree.Split(right, FromNumber(-2));
        tree.Split(rightWith, FromNumber(3));

        tree.Refute(new ProvenClause([FromNumber(-2)]));

        Assert.True(leftWith.IsClosed && rightWith.IsClosed);
        Assert.False(leftWithout.IsClosed || rightWithout.IsClosed || tree.Root.IsClosed);
        Assert.Equal((0.5, 2), (tree.ClosedShare, tree.OpenLeaves));
    }

    [Fact]
    public void In_a_large_tree_a_clause_closes_every_cube_that_falsifies_it()
    {
        int closed = 0;
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            List<CubeNode> open = [], told = [];
            var tree = new CubeTree([], log: null) { LeafClosed = told.Add };
            open.Add(tree.Root);
            for (int step = 0; step < 600 && open.Count > 0; step++)
            {
                CubeNode cube = open[random.Next(open.Count)];
                Literal[] literals = cube.ToLiterals();
                Literal branch = new Variable(random.Next(40)).Positive;
                if (step > 200 && step % 4 == 0)
                {
                    Literal[] failed = [.. literals.Where(_ => random.Next(4) > 0)];
                    tree.Refute(new ProvenClause(Array.ConvertAll(failed, literal => ~literal)));
                    Assert.DoesNotContain(open, leaf => !leaf.IsClosed && failed.All(leaf.ToLiterals().Contains));
                    Assert.Equal(open.Where(leaf => leaf.IsClosed).ToHashSet(), told.ToHashSet());
                    closed += open.RemoveAll(leaf => leaf.IsClosed) - 1;
                    told.Clear();
                }
                else if (!literals.Any(literal => literal.Variable == branch.Variable))
                {
                    (CubeNode first, CubeNode second) = tree.Split(cube, branch);
                    open.Remove(cube);
                    open.AddRange(first, second);
                }
            }
        }

        Assert.InRange(closed, 1000, int.MaxValue);
    }

    [Fact]
    public void Closed_halves_resolve_up_to_the_root_and_keep_the_users_failed_assumptions()
    {
        ClauseSet clauses = FromDimacs([-1, -2, -4], [-1, 2], [1, -4]);
        var log = new CheckingProofLog(clauses);
        var tree = new CubeTree([FromNumber(3), FromNumber(4)], log);
        tree.Split(tree.Split(tree.Root, FromNumber(1)).First, FromNumber(2));

        for (int index = 0; index < clauses.Count; index++)
        {
            Assert.False(tree.Root.IsClosed);
            tree.Refute(new ProvenClause(clauses[index].ToArray(), clauses.IdOf(index), Clock: 100 * index));
        }

        ProvenClause conclusion = tree.Root.Refutation!;
        Assert.Equal([FromNumber(-4)], conclusion.Literals);
        Assert.True(log.Proves(conclusion));
        Assert.True(conclusion.Clock > 200);
    }

    [Fact]
    public void A_variable_that_the_cube_or_the_user_has_set_cannot_split_it()
    {
        var tree = new CubeTree([FromNumber(-2)], log: null);
        CubeNode cube = tree.Split(tree.Root, FromNumber(1)).First;

        Assert.Throws<InvalidOperationException>(() => tree.Split(cube, FromNumber(-1)));
        Assert.Throws<InvalidOperationException>(() => tree.Split(cube, FromNumber(2)));
    }

    [Fact]
    public void A_very_deep_tree_closes_without_recursion()
    {
        const int Depth = 20_000;
        var tree = new CubeTree([], log: null);
        CubeNode cube = tree.Root;
        for (int variable = 1; variable <= Depth; variable++)
            cube = tree.Split(cube, FromNumber(variable)).First;

        tree.Refute(new ProvenClause([]));

        Assert.Equal((1, 0), (tree.ClosedShare, tree.OpenLeaves));
    }
}
