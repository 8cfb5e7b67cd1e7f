using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Every kind of <see cref="ParametricStage"/>, and the types of a spec that lead to them.</summary>
internal static class ParametricKinds
{
    public static ImmutableArray<ParametricKind> All { get; } =
    [
        RectifyStage.Description,
        MedianStage.Description,
        RmsStage.Description,
        ExponentialRmsStage.Description,
        DownsampleStage.Description,
        ThresholdStage.Description,
        TrackingNotchStage.Description,
    ];

    public static ImmutableArray<StageType> Types { get; } =
    [
        RectifyStage.Type,
        MedianStage.Type,
        RmsStage.Type,
        DownsampleStage.Type,
        ThresholdStage.Type,
    ];
}
