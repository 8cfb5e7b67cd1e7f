namespace NanoFilter.Firmware;

/// <summary>The state of a whole filter for one signal. It may share its coefficients with others.</summary>
internal sealed class TableChain : TableStage
{
    public readonly TableStage[] Stages;

    private readonly int _count;

    /// <summary>The stages up to and including the first that decimates, or 0 if none does.</summary>
    private readonly int _fullRateCount;

    /// <summary>Whether a later stage may have work for an idle tick.</summary>
    private bool _isBehind = true;

    public TableChain(StageCoefficients[] coefficients)
        : base(WideBits)
    {
        Stages = new TableStage[_count = coefficients.Length];
        for (int i = _count - 1; i >= 0; i--)
        {
            Stages[i] = coefficients[i].CreateState();
            _fullRateCount = coefficients[i].Decimates ? i + 1 : _fullRateCount;
        }
    }

    /// <summary>A new state for a filter. A lone stage needs no chain, and so saves a call.</summary>
    public static TableStage Of(StageCoefficients[] coefficients) =>
        coefficients.Length == 1 ? coefficients[0].CreateState() : new TableChain(coefficients);

    /// <summary>Whether some samples do not reach the last stage.</summary>
    public bool HasIdleStages => _fullRateCount != 0 && _fullRateCount < _count;

    /// <summary>One tick: gives the output for a sample, or <see cref="TableStage.NoOutput"/>.</summary>
    /// <remarks>The stages that the sample does not reach work ahead, which keeps the worst-case tick short.</remarks>
    public override int Step(int sample)
    {
        TableStage[] chain = Stages;
        int count = _count,
            next = 0;
        while ((sample = chain[next].Step(sample)) != NoOutput)
        {
            if (++next == count)
            {
                _isBehind = true;
                return sample;
            }
        }

        bool isBehind = ++next != _fullRateCount;
        if (isBehind || _isBehind)
        {
            for (; next < count; next++)
            {
                isBehind |= chain[next].WorkAhead();
            }

            _isBehind = isBehind;
        }

        return NoOutput;
    }

    public override int Prime(int sample)
    {
        foreach (TableStage stage in Stages)
        {
            sample = stage.Prime(sample);
        }

        _isBehind = true;
        return sample;
    }
}
