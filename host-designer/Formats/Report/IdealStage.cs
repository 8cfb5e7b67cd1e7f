using NanoFilter.Design;

namespace NanoFilter.Formats.Report;

internal static class IdealStage
{
    /// <summary>The stage as it was before quantizing, to set beside its integers.</summary>
    public static Stage WithoutIntegers(this Stage stage) =>
        stage is FirStage fir ? fir with { Taps = [] } : (IirStage)stage with { Sections = [] };
}
