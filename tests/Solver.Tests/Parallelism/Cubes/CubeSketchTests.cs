using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Parallelism.Cubes;

public sealed class CubeSketchTests
{
    [Theory]
    [InlineData(1100, SketchState.Closed)]
    [InlineData(900, SketchState.Satisfied)]
    internal void A_finished_search_keeps_a_bounded_tree_whose_figures_add_up(int clauses, SketchState state)
    {
        var driver = new Watching();
        var options = new SolveOptions { Workers = 3, Engine = Engine.Lookahead };
        var formula = new Formula(StructuredClauses.KSat(new Random(5), 230, clauses));

        SolveResult result = Job.Run(formula, options, driver, progress: null, default);

        SketchedCube[] sketch = driver.Sketch;
        Assert.InRange(sketch.Length, 3, 511);
        Assert.Equal((state, result.Cubes), (sketch[0].State, sketch[0].Cubes));
        Assert.Equal(driver.Ends.Sum(end => end.Ticks), sketch[0].Ticks);
        Assert.All(sketch.Skip(1).GroupBy(cube => cube.Parent), halves =>
        {
            Assert.Equal(sketch[halves.Key].Share, halves.Sum(half => half.Share), 1e-6);
            Assert.InRange(halves.Sum(half => half.Ticks), 0, sketch[halves.Key].Ticks);
        });
    }

    private sealed class Watching : ISearchDriver
    {
        public List<LeaseEnd> Ends { get; } = [];

        public SketchedCube[] Sketch { get; private set; } = [];

        public void Run(Search search)
        {
            search.Coordinator.LeaseEnded = Ends.Add;
            new LockstepDriver(new SolveOptions(), this).Run(search);
            Sketch = search.Coordinator.Sketch();
        }
    }
}
