using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace NanoFilter.Tests.Hardware;

public sealed partial class CircuitTests
{
    private const double AdcLowV = 0.15,
        AdcHighV = 2.45,
        DividerGain = 0.6433;

    [Theory]
    [InlineData("input")]
    [InlineData("loopback")]
    [InlineData("readback")]
    public void EveryPath_StaysInTheUsableRangeOfTheAdc_AroundOneBias(string path)
    {
        Dictionary<string, double> figures = Simulate();

        Assert.InRange(figures[$"{path}_low_v"], AdcLowV, 0.25);
        Assert.InRange(figures[$"{path}_high_v"], 2.3, AdcHighV);
        Assert.Equal(figures["open_input_v"], figures[$"{path}_mid_v"], 0.01);
    }

    [Fact]
    public void Responses_FollowTheFilterFormulas()
    {
        Dictionary<string, double> figures = Simulate();

        foreach (int hz in new[] { 1, 50, 100, 150, 250, 500, 1000 })
        {
            var s = new Complex(0, 2 * Math.PI * hz);
            Complex SallenKey(double r1, double r2) =>
                1 / (1 + s * 10e-9 * (r1 + r2) + s * s * r1 * r2 * 22e-9 * 10e-9);
            void Check(string path, Complex gain) =>
                Assert.Equal(20 * Math.Log10(gain.Magnitude), figures[$"{path}_db_{hz}"], 0.1);

            Complex input = DividerGain * SallenKey(DividerGain * 100e3, 68e3) / (1 + s * 1e3 * 100e-9);
            Check("input", input);
            Check("loopback", input);
            Check("output", SallenKey(68e3, 68e3));
            Check("readback", DividerGain * SallenKey(68e3, 68e3) / (1 + s * DividerGain * 1e3 * 100e-9));
        }
    }

    [Fact]
    public void TheAdcZeroThatInitWrites_IsWhereTheBiasFalls()
    {
        double code = 823 + (Simulate()["input_mid_v"] - 0.819) * (1814 - 823) / (1.641 - 0.819);

        Assert.Equal(ConfigTemplate.CircuitAdcZero, code, 0.5);
        Assert.Contains($"adc_zero = {ConfigTemplate.CircuitAdcZero}", HardwarePage.Read("README.md"));
    }

    [Fact]
    public void ThirtyVoltsAtTheInput_ReachNeitherTheAmplifierNorThePin()
    {
        Dictionary<string, double> figures = Simulate();

        Assert.InRange(figures["fault_amplifier_low_v"], -0.7, 0);
        Assert.InRange(figures["fault_amplifier_high_v"], 3.3, 4);
        Assert.InRange(figures["fault_pin_low_v"], 0, 3.3);
        Assert.InRange(figures["fault_pin_high_v"], 0, 3.3);
    }

    [Fact]
    public void PublishedFigures_AreTheSimulatedOnes()
    {
        Dictionary<string, double> figures = Simulate();
        string[][] rows = HardwarePage.Table("Simulated figures");

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            decimal published = decimal.Parse(row[1], CultureInfo.InvariantCulture);
            Assert.Equal(published, Math.Round((decimal)figures[row[3].Trim('`')], published.Scale));
        });
    }

    [Fact]
    public void PartsList_Schematic_AndNetlist_Agree()
    {
        string[] listed =
        [
            .. HardwarePage
                .Table("Parts")
                .SelectMany(row => row[0].Split(", ").Select(part => $"{part} {row[1]}"))
                .Where(IsPassive)
                .Order(),
        ];
        IEnumerable<string> drawn = XDocument
            .Parse(HardwarePage.Read("schematic.svg"))
            .Descendants()
            .Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value)
            .Where(IsPassive);
        IEnumerable<string> simulated = HardwarePage
            .Read("circuit.cir")
            .Split('\n')
            .Select(line => line.Split(' '))
            .Select(words => $"{words[0]} {words[^1].Replace("meg", "M").Replace('u', 'µ')}")
            .Where(IsPassive);

        Assert.NotEmpty(listed);
        Assert.Equal(listed, drawn.Order());
        Assert.Equal(listed, simulated.Order());
    }

    [Fact]
    public void TheCapacitorsForAudio_AreThoseThatWereSimulated() =>
        Assert.Equal(
            from row in HardwarePage.Table("Audio rates")
            from part in new[]
            {
                $"c2 = {row[1]}",
                $"c5 = {row[1]}",
                $"c3 = {row[2]}",
                $"c6 = {row[2]}",
                $"c4 = {row[3]}",
            }
            select $"alter c.xdc.{part}",
            HardwarePage
                .Read("measure.cir")
                .Split('\n')
                .Where(line => line.StartsWith("alter", StringComparison.Ordinal))
        );

    private static bool IsPassive(string label) => label is ['R' or 'C' or 'D', >= '1' and <= '9', ..];

    private static Dictionary<string, double> Simulate()
    {
        Outcome run = ExternalProgram
            .Run(ExternalProgram.Require("ngspice"), Repository.PathOf("hardware"), "-b", "measure.cir")
            .Expect(0);
        return Measurement()
            .Matches(run.Out)
            .ToDictionary(
                match => match.Groups[1].Value,
                match => double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
            );
    }

    [GeneratedRegex(@"^(\w+) *= +(\S+)", RegexOptions.Multiline)]
    private static partial Regex Measurement();
}
