using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>Encodes gates into a draft. The inputs are the first variables, and each gate takes the next one.</summary>
internal sealed class Circuit(ClauseDraft draft, int inputs)
{
    public int Wires { get; private set; } = inputs;

    public Literal Add(Gate gate) => gate.Kind switch
    {
        GateKind.And => And(gate.Inputs),
        GateKind.Xor => Xor(gate.Inputs),
        _ => Ite(gate.Inputs[0], gate.Inputs[1], gate.Inputs[2]),
    };

    /// <summary>The gate's function from other gates, at most three, so that hashing cannot match the two.</summary>
    public Literal AddRewritten(Gate gate) => (gate.Kind, gate.Inputs) switch
    {
        (GateKind.And, [var a, var b]) => Ite(a, b, a),
        (GateKind.And, [var a, .. var rest]) => And(a, And(rest)),
        (GateKind.Xor, [var a, var b]) => And(~And(a, b), ~And(~a, ~b)),
        (GateKind.Xor, [var a, .. var rest]) => Xor(a, Xor(rest)),
        (_, var pins) => ~And(~And(pins[0], pins[1]), ~And(~pins[0], pins[2])),
    };

    public Literal Xor(params Literal[] operands)
    {
        Literal output = NextWire();
        draft.AddXor([output, .. operands], odd: false);
        return output;
    }

    private Literal And(params Literal[] operands)
    {
        Literal output = NextWire();
        foreach (Literal operand in operands)
            draft.Add(~output, operand);
        draft.Add([output, .. operands.Select(operand => ~operand)]);
        return output;
    }

    private Literal Ite(Literal condition, Literal then, Literal otherwise)
    {
        Literal output = NextWire();
        draft.Add(~condition, ~then, output);
        draft.Add(~condition, then, ~output);
        draft.Add(condition, ~otherwise, output);
        draft.Add(condition, otherwise, ~output);
        return output;
    }

    private Literal NextWire() => new Variable(Wires++).Positive;
}

internal enum GateKind
{
    And,
    Xor,
    Ite,
}

internal sealed record Gate(GateKind Kind, Literal[] Inputs)
{
    /// <summary>A gate on some of the first <paramref name="wires"/> wires, at least three; often the latest.</summary>
    public static Gate Draw(Random random, int wires)
    {
        (GateKind kind, int arity) = random.Next(10) switch
        {
            < 4 => (GateKind.And, 2),
            4 => (GateKind.And, random.Next(3, 5)),
            < 7 => (GateKind.Xor, 2),
            7 => (GateKind.Xor, 3),
            _ => (GateKind.Ite, 3),
        };
        int window = random.Next(2) == 0 ? Math.Min(wires, 8) : wires;
        Literal[] picked = ClauseDraft.Pick(random, window, arity);
        return new(kind, Array.ConvertAll(picked, literal => new Literal(literal.Code + (2 * (wires - window)))));
    }
}
