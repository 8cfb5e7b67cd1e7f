using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>A filter's analysis as the tool's analyze command gives it.</summary>
public static class FilterReports
{
    /// <summary>A page with the margins, figures and plots. It needs no other file.</summary>
    public static string Html(Filter filter) => Of(filter, analysis => HtmlReport.Render(Page(analysis)));

    /// <summary>A picture with the verdict and the main plots.</summary>
    public static string Svg(Filter filter) => Of(filter, analysis => SvgReport.Summary(Page(analysis)));

    /// <summary>Every figure, for programs.</summary>
    public static string Json(Filter filter) =>
        Of(filter, analysis => JsonText.Of(AnalysisJson.Of(analysis, BoardProfile.Default)));

    private static ReportPage Page(FilterAnalysis analysis) => FilterPage.Of(analysis, BoardProfile.Default);

    private static string Of(Filter filter, Func<FilterAnalysis, string> write)
    {
        using var _ = new InvariantScope();
        return write(FilterAnalysis.Of(filter));
    }
}
