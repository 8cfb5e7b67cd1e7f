using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;
using Tomlyn.Syntax;

namespace NanoFilter.Formats.Specs;

/// <summary>A spec as it was typed. An edit changes only its own lines, so comments and layout survive.</summary>
/// <remarks>A table is named as in a setting: "" for the head, "require", or a stage's number from 1.</remarks>
internal sealed partial class SpecText
{
    private const string StageKey = "stage";

    private readonly string _path;
    private readonly Entry[] _head;
    private readonly Block[] _blocks;

    public SpecText(string text, string path)
    {
        _path = path;
        Text = text.ReplaceLineEndings("\n");
        Text += Text is "" || Text.EndsWith('\n') ? "" : "\n";
        Root = TomlReader.Parse(Text, path);
        DocumentSyntax document = TomlReader.ParseSyntax(Text, path);
        _head = EntriesOf(document.KeyValues);
        TableSyntaxBase[] tops = [.. document.Tables.Where(table => TomlReader.PathOf(table.Name!).Length == 1)];
        int[] starts = [.. tops.Select(table => WithComments(table.Name!.Span.Start.Offset)), Text.Length];
        Commented = CommentedStage.In(Text, WithComments);
        _blocks =
        [
            .. tops.Select((table, i) => new Block(
                Names.Fold(TomlReader.PathOf(table.Name!)[0]),
                starts[i]..EndOf(starts[i], starts[i + 1]),
                LineEnd(table.Name!.Span.Start.Offset),
                EntriesOf(table.Items)
            )),
        ];

        // A table ends where a commented-out stage begins, so that moving or removing it leaves that stage alone.
        int EndOf(int start, int next) =>
            Commented.Select(one => one.Whole.Start.Value).FirstOrDefault(at => at > start && at < next, next);
    }

    public string Text { get; }

    public Table Root { get; }

    public CommentedStage[] Commented { get; }

    public int StageCount => IsBare ? 1 : Stages.Length;

    private Block[] Stages => Array.FindAll(_blocks, block => block.Name == StageKey);

    /// <summary>Whether the one stage's keys stand among the head's.</summary>
    private bool IsBare => Root[StageKey] is null && _head.Any(IsOfStage);

    /// <summary>A key's value as it is written, or null if it has no line of its own there.</summary>
    public string? ValueOf(string table, string key) => Find(table, key) is { } entry ? Text[entry.Value] : null;

    /// <summary>Gives a key a value in TOML. Null removes the key, and leaves its comments.</summary>
    public SpecText Set(string table, string key, string? value)
    {
        if (Find(table, key) is { } entry)
        {
            string rest = Text[entry.Value.End..entry.Lines.End].TrimStart();

            // The comments inside a list of several lines move above a value that has no lines for them.
            string inner = value?.Contains('\n') == true ? "" : CommentsIn(Text[entry.Value]);
            string lines =
                value is null ? rest
                : Text[entry.Lines.Start..entry.Value.Start] + value + Text[entry.Value.End..entry.Lines.End];
            return Replace(entry.Lines, inner + lines);
        }

        Block? block = BlockOf(table);
        if (block is null && table == RequirementTable.Key && Root[table] is null)
        {
            return value is null ? this : new($"{Text}\n[{table}]\n{key} = {value}\n", _path);
        }

        if (block is null || TableOf(table)?[key] is not null)
        {
            throw NotPlain();
        }

        Index end = block.Entries is [.., var last] ? last.Lines.End : block.BodyStart;
        return value is null ? this : Replace(end..end, $"{key} = {value}\n");
    }

    /// <summary>Gives one item of a list a value. A value that is no list is its own first item.</summary>
    public SpecText SetItem(string table, string key, int item, string value) =>
        Find(table, key)?.Items.ElementAtOrDefault(item) is { End.Value: > 0 } range
            ? Replace(range, value)
            : throw NotPlain();

    /// <summary>Drops a table that has no keys left, such as the last of [require].</summary>
    public SpecText WithoutEmpty(string table) =>
        BlockOf(table) is { } block && TableOf(table)?.Nodes.Any() == false
            ? Replace(LineStart(block.BodyStart - 1)..block.BodyStart, "")
            : this;

    public SpecText AddStage(StageSpec stage)
    {
        if (IsBare)
        {
            return WithHeader().AddStage(stage);
        }

        if (Stages is [] && Root[StageKey] is not null)
        {
            throw NotPlain();
        }

        Index end = Stages is [.., var last] ? last.Whole.End : Text.Length;
        string keys = string.Concat(SpecWriter.KeysOf(stage).Select(pair => $"{pair.Key} = {pair.Value}\n"));
        return Joined(Text[..end], $"[[{StageKey}]]\n{keys}", Text[end..]);
    }

    /// <summary>Takes the marks off the stage with these lines, if there is one, and rewords its reason.</summary>
    public SpecText Uncomment(string toml, Func<string, string> reword) =>
        Array.Find(Commented, one => one.Toml == toml) is not { } off ? this
        : IsBare ? WithHeader().Uncomment(toml, reword)
        : Replace(off.Whole, reword(off.Reason) + toml);

    public SpecText RemoveStage(int number) =>
        IsBare ? WithHeader().RemoveStage(number) : Joined(Text[..Stage(number).Start], Text[Stage(number).End..]);

    /// <summary>Swaps a stage with the next one, each with the comments above it.</summary>
    public SpecText SwapStages(int number)
    {
        (Range first, Range next) = (Stage(number), Stage(number + 1));
        return Joined(Text[..first.Start], Text[next], Text[first.End..next.Start], Text[first], Text[next.End..]);
    }

    public Table? TableOf(string table) =>
        int.TryParse(table, out int number)
            ? IsBare ? Root : (Root[StageKey]?.Value as List<Node>)?.ElementAtOrDefault(number - 1)?.Value as Table
                ?? Root[StageKey]?.Value as Table
            : table is "" ? Root : Root[table]?.Value as Table;

    private static bool IsOfStage(Entry entry) => SpecFile.StageKeys.Any(key => Names.Fold(key) == entry.Key);

    private static string CommentsIn(string value) =>
        string.Concat(TextOrComment().Matches(value).Where(m => m.Value[0] == '#').Select(m => $"{m.Value}\n"));

    private static Range RangeOf(SyntaxNode node) => node.Span.Start.Offset..(node.Span.End.Offset + 1);

    [GeneratedRegex(""""
        """[\s\S]*?"""|'''[\s\S]*?'''|"(\\.|[^"\\])*"|'[^']*'|#.*
        """")]
    private static partial Regex TextOrComment();

    private InputException NotPlain() =>
        new("This part of the spec is not written as plain keys under a heading.", "Change it in the text.", Root.At);

    private Range Stage(int number) => Stages.ElementAtOrDefault(number - 1)?.Whole ?? throw NotPlain();

    private Entry? Find(string table, string key) =>
        (table is "" ? _head : BlockOf(table)?.Entries)?.FirstOrDefault(entry => entry.Key == Names.Fold(key));

    private Block? BlockOf(string table) =>
        table is "" ? new Block("", .., 0, [.. _head.Where(entry => !IsOfStage(entry))])
        : !int.TryParse(table, out int number) ? Array.Find(_blocks, block => block.Name == table)
        : IsBare && number == 1 ? new Block("", .., 0, _head)
        : Stages.ElementAtOrDefault(number - 1);

    /// <summary>Moves a bare stage's keys, with the comments above them, under a heading.</summary>
    private SpecText WithHeader()
    {
        Range[] moved = [.. _head.Where(IsOfStage).Select(e => WithComments(e.Lines.Start.Value)..e.Lines.End)];
        Index end = _head[^1].Lines.End;
        string head = moved.Reverse().Aggregate(Text[..end], (rest, range) => rest[..range.Start] + rest[range.End..]);
        return Joined(head, $"[[{StageKey}]]\n{string.Concat(moved.Select(range => Text[range]))}", Text[end..]);
    }

    private SpecText Replace(Range range, string text) => new(Text[..range.Start] + text + Text[range.End..], _path);

    private SpecText Joined(params string[] parts) =>
        new(string.Join("\n\n", parts.Select(part => part.Trim('\n')).Where(part => part is not "")), _path);

    private Entry[] EntriesOf(IEnumerable<KeyValueSyntax> pairs) =>
        [
            .. from pair in pairs
            let span = pair.Value!.Span
            select new Entry(
                Names.Fold(string.Join('.', TomlReader.PathOf(pair.Key!))),
                RangeOf(pair.Value!),
                pair.Value is ArraySyntax list
                    ? [.. list.Items.Select(item => RangeOf(item.Value!))]
                    : [RangeOf(pair.Value!)],
                LineStart(pair.Key!.Span.Start.Offset)..LineEnd(span.End.Offset)
            ),
        ];

    private int LineStart(int offset) => Text.AsSpan(0, offset).LastIndexOf('\n') + 1;

    private int LineEnd(int offset) => Text.IndexOf('\n', offset) + 1;

    /// <summary>The start of a line, or of the comments that stand right above it.</summary>
    private int WithComments(int offset)
    {
        int start = LineStart(offset);
        while (start > 0 && Text[LineStart(start - 1)..start].TrimStart().StartsWith('#'))
        {
            start = LineStart(start - 1);
        }

        return start;
    }

    /// <summary>A key, folded, with the characters of its value, its items and its whole lines.</summary>
    private sealed record Entry(string Key, Range Value, Range[] Items, Range Lines);

    /// <summary>A table from the comments above its heading to those above the next.</summary>
    private sealed record Block(string Name, Range Whole, int BodyStart, Entry[] Entries);
}
