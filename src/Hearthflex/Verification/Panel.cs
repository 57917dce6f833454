using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Verification;

/// <summary>
/// A home's readings within a span, or null if it has none. More than the span may be returned; it is not used.
/// </summary>
internal delegate TimeSeries? ReadMeter(string home, Interval span);

/// <summary>
/// The readings around one event, boiled down to a few totals: its size does not grow with the number of homes.
/// </summary>
internal sealed class Panel
{
    // A home this many times the mean is more like a business: its swings would drown the pattern of all the others.
    private const double Outsized = 8;

    private readonly ReadMeter _read;
    private readonly ILookup<string, Interval> _disturbances;

    public Panel(
        FlexEvent flexEvent, IEnumerable<FlexEvent> events, IEnumerable<string> homes, ReadMeter read, DateTimeZone zone,
        IReadOnlySet<LocalDate>? holidays = null)
    {
        Event = flexEvent;
        _read = read;
        var reach = BaselineGrid.Reach(flexEvent);
        var span = new Interval(reach.Start - Duration.FromDays(BaselineGrid.HistoryDays + 1), reach.End);
        _disturbances = events.Where(other => other.Id != flexEvent.Id && other.Status != EventStatus.Cancelled)
            .SelectMany(other => other.Commands.Select(command => (command.Home, Span: other.Disturbance(command))))
            .Where(pair => pair.Span.Overlaps(span)).ToLookup(pair => pair.Home, pair => pair.Span);

        List<string> commanded = [.. flexEvent.Commands.Select(command => command.Home).Distinct().Order(StringComparer.Ordinal)];
        var around = new Interval(reach.Start - Duration.FromDays(1), reach.End);
        var steps = commanded.Select(home => (Home: home, Kw: read(home, around)))
            .Where(home => home.Kw is not null && !double.IsNaN(home.Kw.Mean(flexEvent.Window)))
            .Select(home => (home.Home, home.Kw!.Step, Size: Math.Abs(Sample.Mean(home.Kw.Slice(around).Values)))).ToList();
        if (steps.Count == 0)
        {
            throw new InputException(
                $"Event {flexEvent.Id} cannot be verified: none of its {commanded.Count} homes has readings for all of "
                + $"{flexEvent.Window.Start} to {flexEvent.Window.End}. Import the readings, then verify it again.");
        }

        // A few coarser meters are spread over the finer steps, rather than blurring all the others.
        var step = steps.Select(home => home.Step).Order().ElementAt(steps.Count * 9 / 10);
        BaselineGrid = new BaselineGrid(flexEvent, step, zone, holidays);
        var measured = new GroupLoad(BaselineGrid);
        var quiet = new GroupLoad(BaselineGrid);
        var ordinary = new GroupLoad(BaselineGrid);
        var outsized = new GroupLoad(BaselineGrid);
        var typicalKw = steps.Average(home => home.Size);
        foreach (var (home, _, size) in steps)
        {
            var (kw, quietKw) = Read(home, reach.End);
            var usual = GroupLoad.UsualKw(BaselineGrid, quietKw.Values);
            if (!double.IsNaN(usual[0]) && CoversWindow(kw))
            {
                Measured.Add(home);
                measured.Add(kw.Values, usual);
                quiet.Add(quietKw.Values, usual);
                (size > Outsized * typicalKw ? outsized : ordinary).Add(quietKw.Values, usual);
            }
        }

        if (Measured.Count == 0)
        {
            throw new InputException($"Event {flexEvent.Id} cannot be verified: its homes have no readings outside events "
                + $"in the {BaselineGrid.HistoryDays} days before it. Import earlier readings.");
        }

        MeasuredKw = measured.TotalKw();
        QuietKw = quiet.TotalKw();
        LeftOut = [.. commanded.Except(Measured)];
        QuietPartsKw = outsized.Homes > 0 && ordinary.Homes > 0 ? [ordinary.TotalKw(), outsized.TotalKw()] : [QuietKw];
        foreach (var kw in QuietPartsKw.Append(QuietKw))
        {
            kw.AsSpan(BaselineGrid.Origin).Fill(double.NaN);
        }

        ReadControl((flexEvent.ControlHomes ?? homes).Except(commanded).Order(StringComparer.Ordinal), reach.End);
    }

    public FlexEvent Event { get; }

    public BaselineGrid BaselineGrid { get; }

    public List<string> Measured { get; } = [];

    public List<string> LeftOut { get; }

    public List<string> Control { get; } = [];

    public double[] MeasuredKw { get; }

    /// <summary>The measured homes' total without any event, this one included.</summary>
    public double[] QuietKw { get; }

    /// <summary>The same, as the ordinary homes and any outsized ones.</summary>
    public double[][] QuietPartsKw { get; }

    public double[]? ControlKw { get; private set; }

    /// <summary>
    /// The totals of the control homes that are not outsized, by size and by the time of day at which they draw most.
    /// </summary>
    public List<double[]> ClustersKw { get; } = [];

    public double[] QuietCurve(int origin) => BaselineGrid.Curve(origin, i => QuietKw[i]);

    /// <summary>Whether other events disturb over a tenth of the measured homes within the span.</summary>
    public bool IsDisturbed(Interval span) =>
        10 * Measured.Count(home => _disturbances[home].Any(other => other.Overlaps(span))) > Measured.Count;

    /// <summary>When other events begin, after this one's start, to disturb over a tenth of the measured homes.</summary>
    public Instant NextEvent() => Measured
        .Select(home =>
            _disturbances[home].Select(other => other.Start).Where(start => start > Event.Window.Start).Append(Instant.MaxValue)
                .Min())
        .Order().ElementAt(Measured.Count / 10);

    private void ReadControl(IEnumerable<string> homes, Instant end)
    {
        var total = new GroupLoad(BaselineGrid);
        var clusters = new SortedDictionary<int, GroupLoad>();
        var typicalKw = Math.Abs(BaselineGrid.Mean(QuietKw, 0, BaselineGrid.Origin)) / Measured.Count;
        foreach (var home in homes)
        {
            var kw = Read(home, end).QuietKw;
            var usual = GroupLoad.UsualKw(BaselineGrid, kw.Values);
            if (CoversWindow(kw) && !double.IsNaN(usual[0]))
            {
                var size = usual.Average() / typicalKw;
                var key = Array.IndexOf(usual, usual.Max()) / 4 + (size > 1 ? 6 : 0);
                Control.Add(home);
                total.Add(kw.Values, usual);
                if (!(Math.Max(
                    size, Sample.Mean(kw.Values[(BaselineGrid.Origin - BaselineGrid.PerDay)..]) / typicalKw) > Outsized))
                {
                    if (!clusters.TryGetValue(key, out var cluster))
                    {
                        cluster = new GroupLoad(BaselineGrid);
                        clusters[key] = cluster;
                    }

                    cluster.Add(kw.Values, usual);
                }
            }
        }

        ControlKw = Control.Count > 0 ? total.TotalKw() : null;
        ClustersKw.AddRange(clusters.Values.Select(cluster => cluster.TotalKw(usualInGaps: true)));
    }

    private bool CoversWindow(TimeSeries kw) => !double.IsNaN(kw.Mean(Event.Window));

    // Other events are cut out at the meter's own step, so that a coarse reading cannot spread them.
    private (TimeSeries Kw, TimeSeries QuietKw) Read(string home, Instant end)
    {
        var span = new Interval(BaselineGrid.Start, end);
        var own = _read(home, span)?.Slice(span) ?? new TimeSeries(BaselineGrid.Start, BaselineGrid.Step, Array.Empty<float>());
        var kw = OnGrid(own);
        return (kw, _disturbances.Contains(home) ? OnGrid(own.Without(_disturbances[home])) : kw);
    }

    private TimeSeries OnGrid(TimeSeries kw)
    {
        var first = (kw.Start - BaselineGrid.Start) / BaselineGrid.Step;
        if (kw.Step != BaselineGrid.Step || first % 1 != 0 || first < 0 || first + kw.Count > BaselineGrid.Count)
        {
            return kw.Resample(BaselineGrid.Start, BaselineGrid.Step, BaselineGrid.Count);
        }

        var values = new float[BaselineGrid.Count];
        Array.Fill(values, float.NaN);
        kw.Values.CopyTo(values.AsSpan((int)first));
        return new TimeSeries(BaselineGrid.Start, BaselineGrid.Step, values);
    }
}
