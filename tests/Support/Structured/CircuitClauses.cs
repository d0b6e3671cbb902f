using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>Circuits of AND, XOR and if-then-else gates, over at least six variables.</summary>
internal static class CircuitClauses
{
    /// <summary>A circuit whose last outputs are fixed or tied together by short clauses.</summary>
    public static ClauseSet Constrained(Random random, int variables)
    {
        var draft = new ClauseDraft(random, variables);
        int inputs = Math.Max(3, variables / random.Next(3, 7));
        var circuit = new Circuit(draft, inputs);
        while (circuit.Wires < variables)
            circuit.Add(Gate.Draw(random, circuit.Wires));

        int outputs = Math.Max(3, variables / 2);
        for (int left = inputs + random.Next(inputs); left > 0; left--)
        {
            Literal[] picked = ClauseDraft.Pick(random, outputs, random.Next(1, 4));
            draft.Add(Array.ConvertAll(picked, literal => new Literal(literal.Code + (2 * (variables - outputs)))));
        }

        return draft.Build();
    }

    /// <summary>
    /// Says that a circuit and its copy differ on an output. Without a bug it is unsatisfiable. A bug negates one
    /// input of one gate of the copy, which later gates may mask.
    /// </summary>
    public static ClauseSet Miter(Random random, int variables, bool rewritten, bool bug)
    {
        var draft = new ClauseDraft(random, variables);
        int inputs = Math.Max(3, variables / random.Next(5, 10));
        int outputs = random.Next(1, 2 + (variables / 16));
        var circuit = new Circuit(draft, inputs);
        List<Literal> original = [.. Enumerable.Range(0, inputs).Select(index => new Variable(index).Positive)];
        List<Literal> copy = [.. original];
        int bugAfter = bug ? random.Next(inputs, variables - outputs - 1) : int.MaxValue;
        while (Room() >= 2)
        {
            var gate = Gate.Draw(random, original.Count);
            original.Add(circuit.Add(Connect(gate, original)));
            Gate twin = Connect(gate, copy);
            if (circuit.Wires > bugAfter || (bugAfter < variables && Room() < 5))
                (twin.Inputs[0], bugAfter) = (~twin.Inputs[0], int.MaxValue);
            bool rewrite = rewritten && Room() >= 3 && random.Next(3) == 0;
            copy.Add(rewrite ? circuit.AddRewritten(twin) : circuit.Add(twin));
        }

        draft.Add([.. Enumerable.Range(1, outputs).Select(back => circuit.Xor(original[^back], copy[^back]))]);
        return draft.Build();

        int Room() => variables - outputs - circuit.Wires;
    }

    private static Gate Connect(Gate gate, List<Literal> wires) =>
        gate with
        {
            Inputs = Array.ConvertAll(gate.Inputs, pin => new Literal(wires[pin.Code >> 1].Code ^ (pin.Code & 1))),
        };
}
