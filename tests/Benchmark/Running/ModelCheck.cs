using System.Globalization;

namespace SatCluster.Benchmark.Running;

/// <summary>Checks a model against plain DIMACS without the product's reader, which may be at fault.</summary>
internal static class ModelCheck
{
    /// <summary>What is wrong with the model, or null if it satisfies every clause.</summary>
    public static string? FindFault(string path, IEnumerable<int> model)
    {
        HashSet<int> truths = [.. model.Where(literal => literal != 0)];
        if (truths.FirstOrDefault(literal => truths.Contains(-literal)) is not 0 and int both)
            return $"gives {Math.Abs(both)} both values";

        long clause = 1;
        bool satisfied = false;
        foreach (string line in File.ReadLines(path).Where(line => line.TrimStart() is not ['c' or 'p', ..]))
        {
            foreach (string word in line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            {
                if (!int.TryParse(word, CultureInfo.InvariantCulture, out int literal))
                    return $"cannot be checked: clause {clause} holds '{word}'";
                if (literal != 0)
                    satisfied = satisfied || truths.Contains(literal);
                else if (satisfied)
                    (clause, satisfied) = (clause + 1, false);
                else
                    return $"falsifies clause {clause}";
            }
        }

        return null;
    }
}
