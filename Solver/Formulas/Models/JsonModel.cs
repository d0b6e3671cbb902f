using System.Text.Json;
using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Models;

/// <summary>Reads the <c>model</c> of a result row, or a bare array of literals, without holding the text.</summary>
internal sealed class JsonModel(Scanner scanner)
{
    private readonly List<int> _literals = [];
    private bool _expectsModel = true;
    private bool _isInModel;
    private bool _isPresent;

    public static int[] Read(Scanner scanner) => new JsonModel(scanner).ReadAll();

    private int[] ReadAll()
    {
        long firstLine = scanner.Line;
        try
        {
            ReadTokens();
        }
        catch (JsonException failure)
        {
            scanner.Line = firstLine + (failure.LineNumber ?? 0);
            throw scanner.Error("the JSON is malformed or cut off");
        }

        if (scanner.SkipToWord() != Scanner.End)
            throw scanner.Error("more follows the first result row; the file must hold one model");
        return _isPresent
            ? _literals.ToArray()
            : throw scanner.Error("the result row has no 'model': it is not 'sat', or was written without --models");
    }

    /// <summary>Reads to the end of the first value.</summary>
    private void ReadTokens()
    {
        JsonReaderState state = default;
        while (true)
        {
            ReadOnlySpan<byte> text = scanner.Input.Peek(InputBuffer.Capacity);
            var reader = new Utf8JsonReader(text, isFinalBlock: text.Length < InputBuffer.Capacity, state);
            bool isComplete = false;
            while (!isComplete && reader.Read())
            {
                if (!TryTake(ref reader))
                {
                    scanner.Line += text[..(int)reader.TokenStartIndex].Count((byte)'\n');
                    throw scanner.Error("'model' must be one array of literals: integers other than 0");
                }

                isComplete = reader.CurrentDepth == 0
                    && reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray;
            }

            int consumed = (int)reader.BytesConsumed;
            scanner.Line += text[..consumed].Count((byte)'\n');
            scanner.Input.Skip(consumed);
            if (isComplete)
                return;
            if (consumed == 0)
                throw scanner.Error($"a JSON value is longer than {InputBuffer.Capacity} bytes");
            state = reader.CurrentState;
        }
    }

    private bool TryTake(ref Utf8JsonReader reader)
    {
        if (_isInModel)
        {
            _isInModel = reader.TokenType != JsonTokenType.EndArray;
            if (!_isInModel)
                return true;
            if (reader.TokenType != JsonTokenType.Number || !reader.TryGetInt32(out int literal))
                return false;
            if (literal is 0 or int.MinValue)
                return false;
            _literals.Add(literal);
        }
        else if (_expectsModel && reader.TokenType == JsonTokenType.StartArray)
        {
            if (_isPresent)
                return false;
            _isPresent = _isInModel = true;
        }
        else if (_expectsModel && reader.CurrentDepth > 0 && reader.TokenType != JsonTokenType.Null)
        {
            return false;
        }

        _expectsModel = reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName }
            && reader.ValueSpan.SequenceEqual("model"u8);
        return true;
    }
}
