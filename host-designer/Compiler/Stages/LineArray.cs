namespace NanoFilter.Compiler;

/// <summary>What a stage knows of its delay line that makes one way to keep it cheaper.</summary>
/// <param name="IsNarrow">Whether every value fits 16 bits.</param>
/// <param name="UnreadShare">The share of the values that a sample's sum does not read.</param>
internal readonly record struct LineUse(bool IsNarrow = false, double UnreadShare = 0)
{
    public bool IsSparse => UnreadShare > 0.7;
}

/// <summary>The older part of a delay line, for which there are no variables.</summary>
internal abstract class LineArray
{
    private readonly string _name;
    private readonly bool _isLong;
    private readonly bool _isNarrow;

    private protected LineArray(Locals locals, string name, int size, bool isLong, bool isNarrow)
    {
        (_name, _isLong, _isNarrow) = (name, isLong, isNarrow);
        locals.Object($"{Type}[]", name, $"new {Type}[{size}]");
    }

    private string Type => _isNarrow ? "short" : _isLong ? "long" : "int";

    /// <summary>A ring, unless moving all the values costs less than working out the indexes of those read.</summary>
    public static LineArray Of(Locals locals, string name, int length, bool isLong, LineUse use)
    {
        // Widening each value that is read would cost more than moving it whole.
        bool isNarrow = use.IsNarrow && (!isLong || use.IsSparse);
        int bytes = length * (isNarrow ? sizeof(short) : isLong ? sizeof(long) : sizeof(int));
        double indexing = Ring.Upkeep + length * (1 - use.UnreadShare) * 2 * Price.Plain;
        return length > 1 && indexing < Price.ArrayCopy(bytes)
            ? new Ring(locals, name, length, isLong, isNarrow, isDoubled: !use.IsSparse)
            : new Shifted(locals, name, length, isLong, isNarrow, bytes);
    }

    /// <summary>Ages every value by a sample, and takes in the newest.</summary>
    public abstract void Push(LoopPass pass, Expr value);

    public abstract Expr At(int age);

    /// <summary>The statement that sets every value.</summary>
    public string Fill(string value) => $"for (int i = 0; i < _{_name}.Length; i++) _{_name}[i] = ({Type}){value};";

    private Expr Load(Expr index) => Expr.Element(_name, index, _isLong && !_isNarrow).As(_isLong);

    private void Store(LoopPass pass, Expr index, Expr value) =>
        pass.SetElement(_name, index, _isNarrow ? value.AsShort() : value);

    private sealed class Shifted(Locals locals, string name, int length, bool isLong, bool isNarrow, int bytes)
        : LineArray(locals, name, length, isLong, isNarrow)
    {
        private readonly int _length = length;

        public override void Push(LoopPass pass, Expr value)
        {
            if (_length > 1)
            {
                pass.Add(
                    $"System.Array.Copy({_name}, 0, {_name}, 1, {_length - 1});",
                    new IlWork(Price.ArrayCopy(bytes) + 3 * Price.Plain + 2 * Price.Light, 14, StackSlots: 5)
                );
            }

            Store(pass, Expr.Int(0), value);
        }

        public override Expr At(int age) => Load(Expr.Int(age));
    }

    /// <summary>The newest value's place moves down. With each value held twice, no index needs a remainder.</summary>
    private sealed class Ring : LineArray
    {
        /// <summary>Moving that place, and the second store.</summary>
        public const int Upkeep = 11 * Price.Plain + Price.StoreElement;

        private readonly int _length;
        private readonly bool _isDoubled;
        private readonly Expr _kept;
        private readonly Expr _newest;

        public Ring(Locals locals, string name, int length, bool isLong, bool isNarrow, bool isDoubled)
            : base(locals, name, isDoubled ? 2 * length : length, isLong, isNarrow)
        {
            (_length, _isDoubled) = (length, isDoubled);
            _kept = locals.State($"{name}At", isLong: false);
            _newest = locals.StateInFields ? locals.Scratch($"{name}At", isLong: false) : _kept;
        }

        public override void Push(LoopPass pass, Expr value)
        {
            Expr moved = (_kept + Expr.Int(_length - 1)) % Expr.Int(_length);
            pass.Set(_kept, _newest == _kept ? moved : moved.StoredIn(_newest));
            Store(pass, _newest, value);
            if (_isDoubled)
            {
                Store(pass, _newest + Expr.Int(_length), value);
            }
        }

        public override Expr At(int age) =>
            Load(
                age == 0 ? _newest
                : _isDoubled ? _newest + Expr.Int(age)
                : (_newest + Expr.Int(age)) % Expr.Int(_length)
            );
    }
}
