using System.Text.Json.Nodes;
using NanoFilter.Board.Hil;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Workbench;

/// <summary>One board's hardware-in-the-loop test, for scripts.</summary>
internal static class HilJson
{
    public static JsonObject Of(HilReport report) =>
        new()
        {
            ["port"] = report.Port,
            ["passed"] = report.Passed,
            ["error"] = report.Error,
            ["checks"] = JsonText.Array(report.Checks, Check),
            ["response"] = JsonText.Array(report.Response, Point),
        };

    private static JsonObject Check(HilCheck check) =>
        new()
        {
            ["test"] = check.Group,
            ["check"] = check.Name,
            ["result"] = check.VerdictText.ToLowerInvariant(),
            ["found"] = check.Detail,
            ["figure"] = JsonText.Figure(check.Figure),
        };

    private static JsonObject Point(ResponsePoint point)
    {
        bool isMeasured = point.Verdict != HilVerdict.NotMeasurable;
        return new()
        {
            ["hz"] = JsonText.Figure(point.FrequencyHz),
            ["designed_db"] = JsonText.Figure(point.DesignedDb),
            ["measured_db"] = JsonText.Figure(isMeasured ? point.MeasuredDb : null),
            ["phase_error_degrees"] = JsonText.Figure(isMeasured ? point.PhaseErrorDegrees : null),
            ["floor_db"] = JsonText.Figure(point.FloorDb),
        };
    }
}
