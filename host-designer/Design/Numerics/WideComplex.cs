using System.Numerics;

namespace NanoFilter.Design.Numerics;

/// <summary>A complex number with 512 bits of precision, for sums that cancel far beyond what a double holds.</summary>
internal readonly struct WideComplex
{
    private const int Bits = 512;

    private readonly BigInteger _real,
        _imaginary;
    private readonly int _exponent;

    private WideComplex(BigInteger real, BigInteger imaginary, int exponent)
    {
        int excess = Math.Max(0, Width(real, imaginary) - Bits);
        (_real, _imaginary, _exponent) = (real >> excess, imaginary >> excess, exponent + excess);
    }

    public bool IsZero => _real.IsZero && _imaginary.IsZero;

    public static implicit operator WideComplex(double value) => Exactly(value, BigInteger.One, BigInteger.Zero);

    public static implicit operator WideComplex(Complex value) =>
        value.Real + Exactly(value.Imaginary, BigInteger.Zero, BigInteger.One);

    public static WideComplex operator -(WideComplex a) => new(-a._real, -a._imaginary, a._exponent);

    public static WideComplex operator -(WideComplex a, WideComplex b) => a + -b;

    public static WideComplex operator +(WideComplex a, WideComplex b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        int exponent = Math.Min(a._exponent, b._exponent),
            aUp = a._exponent - exponent,
            bUp = b._exponent - exponent;
        return new WideComplex(
            (a._real << aUp) + (b._real << bUp),
            (a._imaginary << aUp) + (b._imaginary << bUp),
            exponent
        );
    }

    public static WideComplex operator *(WideComplex a, WideComplex b) =>
        new(
            a._real * b._real - a._imaginary * b._imaginary,
            a._real * b._imaginary + a._imaginary * b._real,
            a._exponent + b._exponent
        );

    public static WideComplex operator /(WideComplex a, WideComplex b)
    {
        WideComplex top = a * new WideComplex(b._real, -b._imaginary, -b._exponent);
        BigInteger norm = b._real * b._real + b._imaginary * b._imaginary;
        int up = Bits + (int)norm.GetBitLength();
        return new WideComplex((top._real << up) / norm, (top._imaginary << up) / norm, top._exponent - up);
    }

    /// <summary>The series is summed for a small fraction of the argument, and the sum squared back up.</summary>
    public static WideComplex Exp(Complex power)
    {
        const int Terms = 26,
            SmallnessBits = 18;
        int halvings = SmallnessBits + Math.ILogB(Math.Max(1, power.Magnitude));
        WideComplex small = power * Math.ScaleB(1, -halvings),
            sum = 1;
        for (int n = Terms; n > 0; n--)
        {
            sum = 1 + sum * small / n;
        }

        return Enumerable.Range(0, halvings).Aggregate(sum, (value, _) => value * value);
    }

    public Complex ToComplex()
    {
        int down = Math.Max(0, Width(_real, _imaginary) - 128);
        return new Complex(
            Math.ScaleB((double)(_real >> down), _exponent + down),
            Math.ScaleB((double)(_imaginary >> down), _exponent + down)
        );
    }

    private static WideComplex Exactly(double value, BigInteger real, BigInteger imaginary)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        long mantissa = (long)Math.ScaleB(value, -exponent);
        return new WideComplex(real * mantissa, imaginary * mantissa, exponent);
    }

    private static int Width(BigInteger a, BigInteger b) => (int)Math.Max(a.GetBitLength(), b.GetBitLength());
}
