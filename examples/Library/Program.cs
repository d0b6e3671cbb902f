using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

// An app needs a database, the two databases conflict, and only one of them runs offline.
var builder = new FormulaBuilder();
int app = builder.NewVariable();
int postgres = builder.NewVariable();
int sqlite = builder.NewVariable();
int offline = builder.NewVariable();
Formula rules = builder
    .AddClause(-app, postgres, sqlite)
    .AddClause(-postgres, -sqlite)
    .AddClause(-offline, -postgres)
    .Build();

SolveResult plan = SatSolver.Solve(rules, new SolveOptions { Assumptions = [app, offline] });
Console.WriteLine($"An offline app: {plan.Verdict}, with sqlite = {plan.Model?[sqlite]}");

SolveResult clash = SatSolver.Solve(rules, new SolveOptions { Assumptions = [app, offline, postgres] });
Console.WriteLine($"With postgres too: {clash.Verdict}, because of {string.Join(" and ", clash.FailedAssumptions)}");

// Formulas named on the command line get ten seconds between them.
using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
foreach (string path in args)
{
    try
    {
        SolveResult result = SatSolver.Solve(Formula.Read(path), options: null, patience.Token);
        Console.WriteLine($"{path}: {result.Verdict} ({result.Method ?? result.Reason})");
    }
    catch (FormulaException exception)
    {
        Console.Error.WriteLine(exception.Message);
    }
}
