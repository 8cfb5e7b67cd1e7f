using System.Globalization;
using System.Text;

namespace NanoFilter.Compiler;

/// <summary>A C# expression of type int or long, with what its IL takes.</summary>
/// <remarks>
/// The C# compiler loads a long literal in [2^31, 2^32) as unsigned, and nanoCLR takes an operation's signedness from
/// its left operand. So such a literal may only stand on the right.
/// </remarks>
internal sealed class Expr
{
    private readonly Binding _binding;

    private Expr(string text, bool isLong, IlWork work, Binding binding = Binding.Tight) =>
        (Text, IsLong, Work, _binding) = (text, isLong, work, binding);

    private enum Binding
    {
        Loose,
        Sum,
        Product,
        Tight,
    }

    public string Text { get; }

    public bool IsLong { get; }

    public IlWork Work { get; }

    private bool IsShort { get; init; }

    private bool IsField { get; init; }

    public static Expr operator +(Expr a, Expr b) => Sum([(a, 1), (b, 1)]);

    public static Expr operator -(Expr a, Expr b) => Sum([(a, 1), (b, -1)]);

    public static Expr operator *(Expr a, Expr b) => Binary(a, "*", b, Price.Plain, Binding.Product);

    public static Expr operator %(Expr a, Expr b) => Binary(a, "%", b, Price.Plain, Binding.Product);

    public static Expr operator &(Expr a, Expr b) => Binary(a, "&", b, Price.Light, Binding.Loose);

    public static Expr operator |(Expr a, Expr b) => Binary(a, "|", b, Price.Light, Binding.Loose);

    public static Expr operator <<(Expr a, int bits) => a.Shifted("<<", bits);

    public static Expr operator >>(Expr a, int bits) => a.Shifted(">>", bits);

    public static Expr Variable(string name, bool isLong) => new(name, isLong, IlWork.Local);

    /// <summary>A field of this object. Like a local, it costs as much to store as to load.</summary>
    public static Expr Field(string name, bool isLong) =>
        new(name, isLong, new IlWork(Price.Plain + Price.Field, 4)) { IsField = true };

    /// <summary>An int local, which is then counted up.</summary>
    public static Expr Counting(string name) =>
        new($"{name}++", isLong: false, new IlWork(3 * Price.Plain + 2 * Price.Light, 7));

    public static Expr Int(int value) =>
        new(
            value.ToString(CultureInfo.InvariantCulture),
            isLong: false,
            value is >= sbyte.MinValue and <= sbyte.MaxValue ? new IlWork(Price.Light, 2) : new IlWork(Price.Plain, 5)
        );

    /// <summary>
    /// A long literal. One that fits 32 bits is loaded as such, and widened each time that it is used.
    /// </summary>
    public static Expr Long(long value) =>
        new(
            string.Create(CultureInfo.InvariantCulture, $"{value}L"),
            isLong: true,
            value is >= int.MinValue and <= uint.MaxValue
                ? Int((int)value).Work + new IlWork(Price.Conversion, 1)
                : new IlWork(Price.LongLiteral, 9)
        );

    public static Expr Element(string array, Expr index, bool isLong) =>
        new($"{array}[{index.Text}]", isLong, IlWork.Local + index.Work + new IlWork(Price.LoadElement, 1));

    /// <summary>A call to an int method of an object in a local, whose body takes the given instructions.</summary>
    public static Expr Call(string target, string method, Expr argument, int bodyInstructions) =>
        new(
            $"{target}.{method}({argument.Text})",
            isLong: false,
            IlWork.Local + argument.Work + new IlWork(Price.Call + bodyInstructions, 3, StackSlots: 1)
        );

    /// <summary>Adds or subtracts the parts, from left to right. The first one's sign must be positive.</summary>
    public static Expr Sum(IReadOnlyList<(Expr Value, int Sign)> parts)
    {
        Expr first = parts[0].Value;
        if (parts.Count == 1)
        {
            return first;
        }

        var text = new StringBuilder(first.Within(Binding.Sum));
        (IlWork work, bool isLong) = (first.Work, first.IsLong);
        foreach ((Expr value, int sign) in parts.Skip(1))
        {
            text.Append(sign < 0 ? " - " : " + ").Append(value.Within(Binding.Product));
            work += value.Work + new IlWork(Price.Plain, 1) + Widening(isLong, value.IsLong);
            isLong |= value.IsLong;
        }

        return new Expr(text.ToString(), isLong, work, Binding.Sum);
    }

    public static Expr Sum(IEnumerable<Expr> parts) => Sum([.. parts.Select(part => (part, 1))]);

    /// <summary>The same value as a long, or as an int.</summary>
    public Expr As(bool isLong) => isLong == IsLong ? this : Cast(isLong ? "long" : "int");

    /// <summary>The low 16 bits, with their sign.</summary>
    public Expr AsShort() => IsShort ? this : Cast("short");

    /// <summary>An assignment that is itself a value. For a field, that takes a temporary local.</summary>
    public Expr StoredIn(Expr variable) =>
        Text == variable.Text
            ? this
            : new(
                $"({variable.Text} = {Text})",
                IsLong,
                Work
                    + new IlWork(Price.Light, 1)
                    + variable.Work
                    + (variable.IsField ? IlWork.Local + IlWork.Local : default)
            );

    /// <summary>Marks arithmetic that is meant to wrap, for projects that check for overflow.</summary>
    public Expr Wrapping() => new($"unchecked({Text})", IsLong, Work);

    private static Expr Binary(Expr a, string symbol, Expr b, int price, Binding binding) =>
        new(
            $"{a.Within(Binding.Tight)} {symbol} {b.Within(Binding.Tight)}",
            a.IsLong || b.IsLong,
            a.Work + b.Work + new IlWork(price, 1) + Widening(a.IsLong, b.IsLong),
            binding
        );

    private static IlWork Widening(bool leftIsLong, bool rightIsLong) =>
        leftIsLong == rightIsLong ? default : new IlWork(Price.Conversion, 1);

    private Expr Cast(string type) =>
        new($"({type}){Within(Binding.Tight)}", type == "long", Work + new IlWork(Price.Conversion, 1))
        {
            IsShort = type == "short",
        };

    private Expr Shifted(string symbol, int bits) =>
        new(
            $"{Within(Binding.Tight)} {symbol} {Int(bits).Text}",
            IsLong,
            Work + Int(bits).Work + new IlWork(Price.Plain, 1),
            Binding.Loose
        );

    private string Within(Binding context) => _binding < context ? $"({Text})" : Text;
}
