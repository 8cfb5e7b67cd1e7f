using nanoFramework.TestFramework;
using NanoFilter.Firmware;

namespace NanoFilter.DeviceTests;

[TestClass]
public class KernelTests
{
    [TestMethod]
    public void OddSymmetricFir_GivesItsGoldenVector() => Check(GoldenVectors.OddSymmetricFir());

    [TestMethod]
    public void EvenAntisymmetricFir_GivesItsGoldenVector() => Check(GoldenVectors.EvenAntisymmetricFir());

    [TestMethod]
    public void SaturatingFir_GivesItsGoldenVector() => Check(GoldenVectors.SaturatingFir());

    [TestMethod]
    public void Biquads_GivesItsGoldenVector() => Check(GoldenVectors.Biquads());

    [TestMethod]
    public void OverloadedBiquad_GivesItsGoldenVector() => Check(GoldenVectors.OverloadedBiquad());

    [TestMethod]
    public void Chain_GivesItsGoldenVector() => Check(GoldenVectors.Chain());

    private static void Check(GoldenVector golden)
    {
        var image = new FilterImage(golden.ToImage());
        Assert.AreEqual((int)Refusal.None, (int)image.Problem);

        var port = new CheckingPort(GoldenVectors.Input(), golden.Output);
        image.CreateTableKernel().Run(port);
        Assert.AreEqual(golden.Output.Length, port.Checked);
    }

    private sealed class CheckingPort(int[] input, int[] expected) : SamplePort
    {
        public int Checked { get; private set; }

        public override int First() => input[0];

        public override int Next(int output)
        {
            Assert.AreEqual(expected[Checked], output, $"At sample {Checked}.");
            return ++Checked < input.Length ? input[Checked] : End;
        }
    }
}
