using System.Text;
using System.Text.Json;
using NanoFilter.Design;

namespace NanoFilter.Formats.Documents;

/// <summary>Reads JSON into <see cref="Node"/>s, counting lines as it goes.</summary>
internal ref struct JsonReader
{
    private readonly byte[] _bytes;
    private Utf8JsonReader _json;
    private Location _at;
    private int _counted;

    private JsonReader(string text, string path)
    {
        _bytes = Encoding.UTF8.GetBytes(text);
        _json = new Utf8JsonReader(_bytes, new JsonReaderOptions { MaxDepth = Node.MaxDepth });
        _at = new Location(path, 1);
    }

    public static Table Parse(string text, string path)
    {
        var reader = new JsonReader(text, path);
        try
        {
            reader.Advance();
            Node root = reader.ReadValue("the file");
            reader.Advance();
            return root.AsTable();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                $"This is not valid JSON: {error.Message.Split(" LineNumber")[0]}",
                "Correct it, or design the filter again from its spec.",
                new Location(path, (error as JsonException)?.LineNumber + 1 ?? reader._at.Line)
            );
        }
    }

    private JsonTokenType Advance()
    {
        _json.Read();
        int start = Math.Max(_counted, (int)_json.TokenStartIndex);
        int newLines = _bytes.AsSpan(_counted..start).Count((byte)'\n');
        (_at, _counted) = (newLines > 0 ? _at with { Line = _at.Line + newLines } : _at, start);
        return _json.TokenType;
    }

    private Node ReadValue(string key) =>
        new(
            key,
            _at,
            _json.TokenType switch
            {
                JsonTokenType.Number => _json.TryGetDouble(out double number) ? number : double.NaN,
                JsonTokenType.String => _json.GetString(),
                JsonTokenType.True or JsonTokenType.False => _json.GetBoolean(),
                JsonTokenType.StartArray => ReadList(key),
                JsonTokenType.StartObject => ReadTable(),
                _ => null,
            }
        );

    private List<Node> ReadList(string key)
    {
        List<Node> items = [];
        while (Advance() != JsonTokenType.EndArray)
        {
            items.Add(ReadValue(key));
        }

        return items;
    }

    private Table ReadTable()
    {
        var table = new Table(_at);
        while (Advance() != JsonTokenType.EndObject)
        {
            string key = _json.GetString()!;
            Advance();
            table.Add(ReadValue(key));
        }

        return table;
    }
}
