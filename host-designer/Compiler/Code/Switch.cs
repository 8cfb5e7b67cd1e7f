namespace NanoFilter.Compiler;

/// <summary>A switch on a counter, which takes each of its cases in turn.</summary>
internal sealed class Switch(Expr counter)
{
    /// <summary>nanoCLR takes 255.</summary>
    public const int MaxCases = 250;

    private const int BytesPerCase = 4;

    private readonly List<(int Value, LoopPass Body)> _cases = [];

    /// <summary>The instructions that choose a case, or none.</summary>
    public int Choice =>
        counter.Work.Instructions
        + Price.BranchOnZero
        + (_cases is [(0, _)] ? 0 : Price.Plain)
        + (_cases is [(0, _), ..] ? 0 : Price.Light + Price.Plain);

    /// <summary>The instructions of the longest case, without the choice.</summary>
    public int WorstCase => _cases.Max(branch => branch.Body.Work.Instructions);

    /// <summary>Those of all the cases.</summary>
    public int Total => _cases.Sum(branch => branch.Body.Work.Instructions);

    public int Bytes => 20 + BytesPerCase * _cases[^1].Value + _cases.Sum(branch => branch.Body.Work.Bytes);

    public IEnumerable<string> Lines =>
        [
            $"switch ({counter.Text})",
            "{",
            .. _cases.SelectMany(branch =>
                branch.Body.Lines.Select(line => $"        {line}").Prepend($"    case {branch.Value}:")
            ),
            "}",
        ];

    /// <summary>Adds a case that runs the body, sets the counter, and leaves by a statement.</summary>
    public void Add(int value, LoopPass body, int next, string leave)
    {
        body.Set(counter, Expr.Int(next));
        body.Add(leave, IlWork.Jump);
        _cases.Add((value, body));
    }
}
