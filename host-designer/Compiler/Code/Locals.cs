using System.Globalization;

namespace NanoFilter.Compiler;

/// <summary>The local variables of a generated kernel.</summary>
/// <param name="spare">How many may go to delay lines, beyond their minimum.</param>
internal sealed class Locals(int spare)
{
    /// <summary>
    /// nanoCLR takes 254. The rest are left for the loop's own, and for any that the C# compiler adds.
    /// </summary>
    public const int Limit = 244;

    private readonly List<LocalDeclaration> _declared = [];
    private readonly Dictionary<string, Expr> _shared = [];

    public IReadOnlyList<LocalDeclaration> Declared => _declared;

    /// <summary>Whether only the shortest lines are kept in variables, since moving between fields is slow.</summary>
    public bool HasFewVariables { get; init; }

    /// <summary>Whether the code runs for one sample a call, so that state stays in its fields.</summary>
    public bool StateInFields { get; init; }

    /// <summary>Claims up to <paramref name="lots"/> equal groups of spare locals. Returns how many it got.</summary>
    public int TakeSpare(int lots, int lotSize)
    {
        int granted = Math.Clamp(spare / lotSize, 0, lots);
        spare -= granted * lotSize;
        return granted;
    }

    /// <summary>A number that lasts from one pass of the loop to the next.</summary>
    public Expr State(string name, bool isLong, int initial = 0) =>
        Number(name, isLong, Expr.Int(initial), lasts: true);

    /// <summary>An array or an object, made once.</summary>
    public void Object(string type, string name, string creation) =>
        _declared.Add(new LocalDeclaration(type, name, creation, Lifetime.Object));

    /// <summary>A number that matters only within a pass. The same name gives the same variable.</summary>
    public Expr Scratch(string name, bool isLong) => Shared(name, isLong, initial: null);

    /// <summary>A constant. A long one goes in a local while there are any to spare, which saves widening it.</summary>
    public Expr Constant(long value, bool isLong)
    {
        if (!isLong)
        {
            return Expr.Int(checked((int)value));
        }

        if (StateInFields)
        {
            return Expr.Long(value);
        }

        string name = string.Create(CultureInfo.InvariantCulture, $"{(value < 0 ? "minus" : "k")}{Math.Abs(value)}");
        return _declared.Count < Limit || _shared.ContainsKey(name)
            ? Shared(name, isLong: true, Expr.Long(value))
            : Expr.Long(value);
    }

    private Expr Shared(string name, bool isLong, Expr? initial) =>
        _shared.TryGetValue(name, out Expr? known)
            ? known
            : _shared[name] = Number(name, isLong, initial, lasts: false);

    private Expr Number(string name, bool isLong, Expr? initial, bool lasts)
    {
        _declared.Add(
            new LocalDeclaration(isLong ? "long" : "int", name, initial?.Text, lasts ? Lifetime.State : Lifetime.Call)
        );
        return lasts && StateInFields ? Expr.Field($"_{name}", isLong) : Expr.Variable(name, isLong);
    }
}
