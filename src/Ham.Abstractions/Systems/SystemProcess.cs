namespace Ham.Abstractions;

/// <summary>A system as a process. The state is each observed series' lags, from the latest, and then the model's own numbers.</summary>
internal sealed class SystemProcess(SystemModel model, Sample sample, int lanes) : IProcess
{
    private readonly SystemHistory data = new(model, sample);
    private readonly LaneParameters theta = new(lanes, model.Parameters.Count);
    private readonly NormalLaw[] laws = new NormalLaw[model.Observed.Count];
    private readonly IReadOnlyList<string> outside = model.Outside;

    /// <summary>The outside series, beside observed columns that each lane overwrites with its own lags.</summary>
    private SystemHistory work = new(model, sample) { IsSimulated = true };

    public IReadOnlyList<string> SeriesNames { get; } = model.Observed;

    public IReadOnlyList<ProcessLaw> Laws { get; } = [.. model.Observed.Select((name, i) => new ProcessLaw(name, IsHidden: false) { Explains = i })];

    public int StateCount => FirstOwnState + data.State.Length;

    public IReadOnlyList<string> StateNames =>
    [
        .. SeriesNames.SelectMany(name => Enumerable.Range(0, data.Lags).Select(lag => lag == 0 ? name : $"{name}[t-{lag}]")),
        .. data.State.Select((_, slot) => $"State[{slot}]"),
    ];

    public int BurnIn => data.BurnIn;

    private int FirstOwnState => laws.Length * data.Lags;

    public string? RefuseRow(int row) => LaterData.Refuse(sample, outside, row);

    public void SetParameters(SeriesMatrix theta) => this.theta.Set(theta);

    public void Start(SeriesMatrix state, IShocks shocks)
    {
        for (var k = 0; k < StateCount; k++)
        {
            state[k].Fill(k < FirstOwnState ? data[k / data.Lags, -1 - (k % data.Lags)] : 0);
        }
    }

    public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default)
    {
        var place = Reach(row);
        for (var lane = 0; lane < lanes; lane++)
        {
            Advance(place, lane, before);
            for (var i = 0; i < laws.Length; i++)
            {
                values[i][lane] = laws[i].Mean + (laws[i].Sd * (shocks[i][lane] + (impulse.Law == i ? impulse.Size : 0)));
            }

            Keep(lane, before, after, values);
        }
    }

    public void Follow(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity)
    {
        logDensity[0].Clear();
        for (var lane = 0; lane < lanes; lane++)
        {
            Advance(row, lane, before);
            for (var i = 0; i < laws.Length; i++)
            {
                var (actual, (mean, sd)) = (data[i, row], laws[i]);
                if (double.IsNaN(actual))
                {
                    values[i][lane] = mean + (sd * shocks[i][lane]);
                    continue;
                }

                (values[i][lane], shocks[i][lane]) = (actual, (actual - mean) / sd);
                logDensity[0][lane] += NormalDensity.Log(shocks[i][lane], sd);
            }

            Keep(lane, before, after, values);
        }
    }

    /// <summary>The row of the work columns to step in. Without outside series any will do.</summary>
    private int Reach(int row)
    {
        if (outside.Count > 0 && row >= work.Rows)
        {
            work = RefuseRow(row) is { } refusal
                ? throw new HamException(refusal)
                : new SystemHistory(model, sample, later: 2 * (row + 1 - sample.Length)) { IsSimulated = true };
        }

        return outside.Count > 0 ? row : 0;
    }

    private void Advance(int row, int lane, SeriesMatrix before)
    {
        for (var k = 0; k < FirstOwnState; k++)
        {
            work[k / data.Lags, row - 1 - (k % data.Lags)] = before[k][lane];
        }

        for (var slot = 0; slot < work.State.Length; slot++)
        {
            work.State[slot] = before[FirstOwnState + slot][lane];
        }

        work.Advance(row, theta[lane], laws);
    }

    private void Keep(int lane, SeriesMatrix before, SeriesMatrix after, SeriesMatrix values)
    {
        for (var k = 0; k < FirstOwnState; k++)
        {
            after[k][lane] = k % data.Lags == 0 ? values[k / data.Lags][lane] : before[k - 1][lane];
        }

        for (var slot = 0; slot < work.State.Length; slot++)
        {
            after[FirstOwnState + slot][lane] = work.State[slot];
        }
    }
}
