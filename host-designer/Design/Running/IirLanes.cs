using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NanoFilter.Design;

/// <summary>
/// What the IIR kernel needs of a vector of 64-bit lanes. Of a signal, only the low 32 bits need be right.
/// </summary>
internal interface IIirLanes<TVector>
{
    static abstract TVector Broadcast(long value);

    /// <summary>The 64-bit products of signed 32-bit numbers.</summary>
    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector And(TVector a, TVector b);

    /// <summary>The signal that a sum stands for.</summary>
    static abstract TVector Whole(TVector sum);

    static abstract bool AnyBits(TVector a, TVector mask);

    /// <summary>Moves each output to the next lane, and puts the sample in the first.</summary>
    static abstract TVector Feed(TVector outputs, int sample);

    static abstract int Last(TVector outputs);

    /// <summary>Clamps to the range from −top to top − 1.</summary>
    static abstract TVector Clamp(TVector sum, TVector top);

    static abstract TVector IfEqual(TVector a, TVector b, TVector then, TVector other);

    /// <summary>A bit for each lane that differs.</summary>
    static abstract uint Differences(TVector a, TVector b);
}

/// <summary>Eight sections at a time.</summary>
internal readonly struct Avx512IirLanes : IIirLanes<Vector512<long>>
{
    public static Vector512<long> Broadcast(long value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Multiply(Vector512<long> a, Vector512<long> b) =>
        Avx512F.Multiply(a.AsInt32(), b.AsInt32());

    public static Vector512<long> Add(Vector512<long> a, Vector512<long> b) => a + b;

    public static Vector512<long> And(Vector512<long> a, Vector512<long> b) => a & b;

    public static Vector512<long> Whole(Vector512<long> sum) => sum >>> Section.KernelShift;

    public static bool AnyBits(Vector512<long> a, Vector512<long> mask) => (a & mask) != Vector512<long>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Feed(Vector512<long> outputs, int sample) =>
        Avx512F.AlignRight64(outputs, Vector512.Create(sample).AsInt64(), 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Last(Vector512<long> outputs) => outputs.AsInt32().GetElement(14);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Clamp(Vector512<long> sum, Vector512<long> top) =>
        Vector512.Clamp(sum, -top, top - Vector512<long>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> IfEqual(
        Vector512<long> a,
        Vector512<long> b,
        Vector512<long> then,
        Vector512<long> other
    ) => Vector512.ConditionalSelect(Vector512.Equals(a, b), then, other);

    public static uint Differences(Vector512<long> a, Vector512<long> b) =>
        (uint)(~Vector512.Equals(a, b)).ExtractMostSignificantBits();
}

/// <summary>Four sections at a time.</summary>
internal readonly struct Avx2IirLanes : IIirLanes<Vector256<long>>
{
    public static Vector256<long> Broadcast(long value) => Vector256.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Multiply(Vector256<long> a, Vector256<long> b) =>
        Avx2.Multiply(a.AsInt32(), b.AsInt32());

    public static Vector256<long> Add(Vector256<long> a, Vector256<long> b) => a + b;

    public static Vector256<long> And(Vector256<long> a, Vector256<long> b) => a & b;

    public static Vector256<long> Whole(Vector256<long> sum) => sum >>> Section.KernelShift;

    public static bool AnyBits(Vector256<long> a, Vector256<long> mask) => (a & mask) != Vector256<long>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Feed(Vector256<long> outputs, int sample) =>
        Avx2.Blend(Avx2.Permute4x64(outputs, 0b10_01_00_00).AsInt32(), Vector256.Create(sample), 1).AsInt64();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Last(Vector256<long> outputs) => outputs.AsInt32().GetElement(6);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Clamp(Vector256<long> sum, Vector256<long> top) =>
        Vector256.Clamp(sum, -top, top - Vector256<long>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> IfEqual(
        Vector256<long> a,
        Vector256<long> b,
        Vector256<long> then,
        Vector256<long> other
    ) => Vector256.ConditionalSelect(Vector256.Equals(a, b), then, other);

    public static uint Differences(Vector256<long> a, Vector256<long> b) =>
        (uint)(~Vector256.Equals(a, b)).ExtractMostSignificantBits();
}

/// <summary>Two sections at a time. Signals keep their sign in all 64 bits.</summary>
internal readonly struct PortableIirLanes : IIirLanes<Vector128<long>>
{
    public static Vector128<long> Broadcast(long value) => Vector128.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<long> Multiply(Vector128<long> a, Vector128<long> b) => a * b;

    public static Vector128<long> Add(Vector128<long> a, Vector128<long> b) => a + b;

    public static Vector128<long> And(Vector128<long> a, Vector128<long> b) => a & b;

    public static Vector128<long> Whole(Vector128<long> sum) => sum >> Section.KernelShift;

    public static bool AnyBits(Vector128<long> a, Vector128<long> mask) => (a & mask) != Vector128<long>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<long> Feed(Vector128<long> outputs, int sample) =>
        Vector128.Create(sample, outputs.ToScalar());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Last(Vector128<long> outputs) => outputs.AsInt32().GetElement(2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<long> Clamp(Vector128<long> sum, Vector128<long> top) =>
        Vector128.Clamp(sum, -top, top - Vector128<long>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<long> IfEqual(
        Vector128<long> a,
        Vector128<long> b,
        Vector128<long> then,
        Vector128<long> other
    ) => Vector128.ConditionalSelect(Vector128.Equals(a, b), then, other);

    public static uint Differences(Vector128<long> a, Vector128<long> b) =>
        (uint)(~Vector128.Equals(a, b)).ExtractMostSignificantBits();
}
