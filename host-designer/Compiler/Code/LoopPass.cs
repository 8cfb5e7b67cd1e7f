namespace NanoFilter.Compiler;

/// <summary>The body of a kernel's loop, or a part of it: code for a fixed number of samples.</summary>
internal sealed class LoopPass(Locals locals, int length, bool inPairs)
{
    private readonly List<string> _lines = [];

    /// <summary>The share of the samples that reach the next statement.</summary>
    private double _share = 1;

    public Locals Locals => locals;

    /// <summary>The samples that one pass filters.</summary>
    public int Length => length;

    /// <summary>The samples that go through a stage together: one or two.</summary>
    public int Lanes => inPairs && length > 1 ? 2 : 1;

    public IReadOnlyList<string> Lines => _lines;

    /// <summary>All of its bytes, and the instructions of the longest path to its end.</summary>
    public IlWork Work { get; private set; }

    /// <summary>The instructions that it takes on average, whichever way it is left.</summary>
    public double MeanInstructions { get; private set; }

    /// <summary>The statement by which a decimator leaves, for an input that has no output.</summary>
    public string Skip { get; init; } = "";

    /// <summary>The instructions of the longest path to <see cref="Skip"/>.</summary>
    public int SkipInstructions { get; private set; }

    /// <summary>An empty part for one sample, with the same locals.</summary>
    public LoopPass NewPart(string skip = "") => new(locals, length: 1, inPairs: false) { Skip = skip };

    public void Add(string line, IlWork work = default, double? meanInstructions = null) =>
        Add([line], work, meanInstructions);

    public void Add(IEnumerable<string> lines, IlWork work, double? meanInstructions = null)
    {
        _lines.AddRange(lines);
        Work += work;
        MeanInstructions += _share * (meanInstructions ?? work.Instructions);
    }

    /// <summary>Adds statements that let one sample in <paramref name="factor"/> through, and skip the rest.</summary>
    /// <param name="factor">The decimation.</param>
    /// <param name="lines">The statements.</param>
    /// <param name="work">Their bytes, and the instructions for a sample that goes through.</param>
    /// <param name="worstSkip">The most instructions for one that does not.</param>
    /// <param name="meanInstructions">The mean over both.</param>
    public void AddGate(int factor, IEnumerable<string> lines, IlWork work, int worstSkip, double meanInstructions)
    {
        SkipInstructions = Work.Instructions + worstSkip;
        Add(lines, work, meanInstructions);
        _share /= factor;
    }

    /// <summary>Assigns to a variable, and returns that variable.</summary>
    public Expr Set(Expr variable, Expr value)
    {
        Expr converted = value.As(variable.IsLong);
        if (converted.Text != variable.Text)
        {
            Add($"{variable.Text} = {converted.Text};", converted.Work + variable.Work);
        }

        return variable;
    }

    public void SetElement(string array, Expr index, Expr value) =>
        Add(
            $"{array}[{index.Text}] = {value.Text};",
            IlWork.Local + index.Work + value.Work + new IlWork(Price.StoreElement, 1)
        );

    /// <summary>Adds statements that run only when a value is outside [−2^bits, 2^bits), all for one branch.</summary>
    public void IfAnyOutside(int bits, Expr[] values, string statements, int statementBytes)
    {
        Expr moved = values
            .Select(value => value + locals.Constant(1L << bits, value.IsLong))
            .Aggregate((a, b) => a | b);
        IfNotZero(moved >> (bits + 1), statements, new IlWork(0, statementBytes));
    }

    public void IfNotZero(Expr value, string statements, IlWork statementWork) =>
        Add(
            $"if (({value.Text}) != 0) {{ {statements} }}",
            value.Work + new IlWork(Price.BranchOnZero, 3) + statementWork
        );
}
