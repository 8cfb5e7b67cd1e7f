using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NanoFilter.Design;

/// <summary>
/// What the FIR kernel needs of a vector of 32-bit lanes. .NET has no public interface over its widths.
/// </summary>
internal interface IFirLanes<TVector>
{
    static abstract TVector Broadcast(int value);

    /// <summary>Multiplies the signed 16-bit halves, low by low and high by high, and adds both to the sum.</summary>
    static abstract TVector AddProducts(TVector sum, TVector pairs, TVector taps);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector ShiftLeft(TVector a, int count);

    static abstract TVector ShiftRight(TVector a, int count);

    static abstract TVector LowHalf(TVector a);

    /// <summary>Clamps each lane to 16 bits.</summary>
    static abstract TVector Saturate(TVector a);

    static abstract bool AnyNonZero(TVector a, TVector b);
}

/// <summary>32 products an instruction.</summary>
internal readonly struct Avx512FirLanes : IFirLanes<Vector512<int>>
{
    public static Vector512<int> Broadcast(int value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> AddProducts(Vector512<int> sum, Vector512<int> pairs, Vector512<int> taps) =>
        sum + Avx512BW.MultiplyAddAdjacent(pairs.AsInt16(), taps.AsInt16());

    public static Vector512<int> Add(Vector512<int> a, Vector512<int> b) => a + b;

    public static Vector512<int> Subtract(Vector512<int> a, Vector512<int> b) => a - b;

    public static Vector512<int> ShiftLeft(Vector512<int> a, int count) => a << count;

    public static Vector512<int> ShiftRight(Vector512<int> a, int count) => a >> count;

    public static Vector512<int> LowHalf(Vector512<int> a) => a & Broadcast(0xFFFF);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Saturate(Vector512<int> a) =>
        Vector512.Clamp(a, Broadcast(short.MinValue), Broadcast(short.MaxValue));

    public static bool AnyNonZero(Vector512<int> a, Vector512<int> b) => (a | b) != Vector512<int>.Zero;
}

/// <summary>16 products an instruction.</summary>
internal readonly struct Avx2FirLanes : IFirLanes<Vector256<int>>
{
    public static Vector256<int> Broadcast(int value) => Vector256.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> AddProducts(Vector256<int> sum, Vector256<int> pairs, Vector256<int> taps) =>
        sum + Avx2.MultiplyAddAdjacent(pairs.AsInt16(), taps.AsInt16());

    public static Vector256<int> Add(Vector256<int> a, Vector256<int> b) => a + b;

    public static Vector256<int> Subtract(Vector256<int> a, Vector256<int> b) => a - b;

    public static Vector256<int> ShiftLeft(Vector256<int> a, int count) => a << count;

    public static Vector256<int> ShiftRight(Vector256<int> a, int count) => a >> count;

    public static Vector256<int> LowHalf(Vector256<int> a) => a & Broadcast(0xFFFF);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Saturate(Vector256<int> a) =>
        Vector256.Clamp(a, Broadcast(short.MinValue), Broadcast(short.MaxValue));

    public static bool AnyNonZero(Vector256<int> a, Vector256<int> b) => (a | b) != Vector256<int>.Zero;
}

/// <summary>4 products an instruction: there is no cross-platform multiplication of pairs.</summary>
internal readonly struct PortableFirLanes : IFirLanes<Vector128<int>>
{
    public static Vector128<int> Broadcast(int value) => Vector128.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> AddProducts(Vector128<int> sum, Vector128<int> pairs, Vector128<int> taps) =>
        sum + (pairs << 16 >> 16) * (taps << 16 >> 16) + (pairs >> 16) * (taps >> 16);

    public static Vector128<int> Add(Vector128<int> a, Vector128<int> b) => a + b;

    public static Vector128<int> Subtract(Vector128<int> a, Vector128<int> b) => a - b;

    public static Vector128<int> ShiftLeft(Vector128<int> a, int count) => a << count;

    public static Vector128<int> ShiftRight(Vector128<int> a, int count) => a >> count;

    public static Vector128<int> LowHalf(Vector128<int> a) => a & Broadcast(0xFFFF);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Saturate(Vector128<int> a) =>
        Vector128.Clamp(a, Broadcast(short.MinValue), Broadcast(short.MaxValue));

    public static bool AnyNonZero(Vector128<int> a, Vector128<int> b) => (a | b) != Vector128<int>.Zero;
}
