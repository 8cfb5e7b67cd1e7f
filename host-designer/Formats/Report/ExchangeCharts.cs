using NanoFilter.Design.Analysis;

namespace NanoFilter.Formats.Report;

internal static class ExchangeCharts
{
    public static Chart[] Of(StageAnalysis _) => [];
}
