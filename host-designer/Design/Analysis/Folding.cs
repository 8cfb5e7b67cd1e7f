namespace NanoFilter.Design.Analysis;

/// <summary>The gains, as amplitudes, of what a decimator puts at one output frequency.</summary>
/// <param name="Direct">From that same frequency at the input.</param>
/// <param name="Worst">From the one other frequency that gets through best.</param>
/// <param name="WorstFromHz">That frequency.</param>
/// <param name="Summed">From all the others together, by power.</param>
internal readonly record struct Folded(double Direct, double Worst, double WorstFromHz, double Summed);

/// <summary>Follows an output frequency back through a decimator's parts to each input that folds onto it.</summary>
internal sealed class Folding(LinearRun run)
{
    // An alias that two parts have stopped adds nothing, and a large factor has millions of those.
    private const double NegligiblePower = 1e-7;

    public Folded At(double outputHz)
    {
        SearchScope.Checkpoint();
        double direct = 0,
            worst = 0,
            worstOmega = 0,
            sum = 0;
        Unfold(run.Stages.Length - 1, Math.Tau * outputHz * run.Decimation / run.RateHz, 1, isDirect: true);
        return new Folded(Math.Sqrt(direct), Math.Sqrt(worst), worstOmega / Math.Tau * run.RateHz, Math.Sqrt(sum));

        void Unfold(int index, double outputOmega, double laterPower, bool isDirect)
        {
            LinearStage part = run.Stages[index];
            for (int image = 0; image < part.Factor; image++)
            {
                double omega = Math.Abs(Math.IEEERemainder((outputOmega + Math.Tau * image) / part.Factor, Math.Tau)),
                    gain = part.Response.Gain(omega),
                    power = laterPower * gain * gain;
                bool staysDirect = isDirect && image == 0;
                if (index > 0)
                {
                    if (staysDirect || power * Math.Pow(run.PeakGains[index - 1], 2) > NegligiblePower * worst)
                    {
                        Unfold(index - 1, omega, power, staysDirect);
                    }
                }
                else if (staysDirect)
                {
                    direct = power;
                }
                else
                {
                    sum += power;
                    (worst, worstOmega) = power > worst ? (power, omega) : (worst, worstOmega);
                }
            }
        }
    }
}
