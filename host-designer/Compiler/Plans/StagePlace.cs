namespace NanoFilter.Compiler;

/// <summary>What a stage's code depends on besides the stage.</summary>
/// <param name="FollowsDecimator">Whether its inputs come one at a time, at less than the filter's rate.</param>
/// <param name="IdleTicks">The ticks between two of its inputs that it may work on, in a paced kernel.</param>
internal readonly record struct StagePlace(bool FollowsDecimator, int IdleTicks);
