namespace NanoFilter.Design.Analysis;

/// <summary>The frequency responses of linear stages.</summary>
internal static class StageResponses
{
    extension(Response)
    {
        /// <summary>The response of the integers, or of the floating-point design where there are none.</summary>
        public static Response Of(Stage stage) => LinearStage.Of(stage).Response;

        public static Response OfIdeal(Stage stage) => LinearStage.Of(stage.WithoutIntegers()).Response;
    }
}
