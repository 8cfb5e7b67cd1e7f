using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NanoFilter.Design;

/// <summary>The instruction sets for which there are kernels, narrowest first. All give the same bits.</summary>
internal enum VectorPath
{
    /// <summary>
    /// 128 bits through .NET's cross-platform vectors: NEON, SSE, or plain code where there is neither.
    /// </summary>
    Portable,
    Avx2,
    Avx512,
}

internal static class VectorPaths
{
    /// <summary>The widest path that this processor runs well.</summary>
    public static VectorPath Best =>
        Vector512.IsHardwareAccelerated && IsSupported(VectorPath.Avx512) ? VectorPath.Avx512
        : IsSupported(VectorPath.Avx2) ? VectorPath.Avx2
        : VectorPath.Portable;

    public static bool IsSupported(this VectorPath path) =>
        path switch
        {
            VectorPath.Avx512 => Avx512BW.IsSupported,
            VectorPath.Avx2 => Avx2.IsSupported,
            _ => true,
        };
}
