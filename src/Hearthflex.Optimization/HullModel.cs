using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>
/// A heating problem with its states eliminated. In each quarter-hour the heat pump sits on one line through its corners: from
/// full hot water down to off and up to full space heating. The linear programme may mix any corners, which is the tightest
/// linear relaxation; a mix of two neighbours is a real working point. So one rule, on the range of corners allowed, keeps both
/// the mode and the part load exact.
/// </summary>
internal sealed class HullModel
{
    private const double Tiny = 1e-7;

    private readonly Heating[][] _corners;
    private readonly int[] _off, _firstColumn;
    private readonly (int Low, int High)[] _allowed;
    private readonly BuildingState[] _unheated, _bySpace, _byWater;
    private readonly List<(double[] Coefficients, double Low, double High)> _rows = [];
    private readonly double[] _costs;
    private readonly int _cornerColumns;

    /// <param name="extraColumns">How many variables the caller adds, each from 0 to 1000.</param>
    /// <param name="splitsAtZeroImport">
    /// Adds a corner where the home turns from selling to buying, so the cost is exact too.
    /// </param>
    public HullModel(HeatingProblem problem, int extraColumns, bool splitsAtZeroImport)
    {
        var count = problem.Quarters.Length;
        _corners = new Heating[count][];
        _off = new int[count];
        _firstColumn = new int[count];
        _unheated = problem.States(new Heating[count]);
        _bySpace = new BuildingState[count];
        _byWater = new BuildingState[count];
        for (var t = 0; t < count; t++)
        {
            var quarter = problem.Quarters[t];
            var surplusKw = splitsAtZeroImport ? -quarter.OtherKw : 0;
            double[] water = quarter.Water is { } curve ? HeatsKw(curve, surplusKw) : [];
            _corners[t] = [.. water.Reverse().Select(kw => new Heating(0, kw)), default,
                .. HeatsKw(quarter.Space, surplusKw).Select(kw => new Heating(kw, 0))];
            _off[t] = water.Length;
            _firstColumn[t] = _cornerColumns;
            _cornerColumns += _corners[t].Length - 1;
            _bySpace[t] = t == 0 ? problem.BySpaceKw : problem.Decayed(_bySpace[t - 1]);
            _byWater[t] = t == 0 ? problem.ByWaterKw : problem.Decayed(_byWater[t - 1]);
        }

        _costs = new double[_cornerColumns + extraColumns];
        _allowed = [.. _corners.Select(corners => (0, corners.Length - 1))];

        // Off takes whatever weight the other corners leave.
        for (var t = 0; t < count; t++)
        {
            AddRow(t, _ => 1, 0, 1);
        }
    }

    public int Quarters => _corners.Length;

    /// <summary>Available after <see cref="Finish"/>.</summary>
    public DualSimplex Simplex { get; private set; } = null!;

    public int Extra(int index) => _cornerColumns + index;

    public (int Low, int High) Allowed(int quarter) => _allowed[quarter];

    public (int Low, int High) Whole(int quarter) => (0, _corners[quarter].Length - 1);

    public int Off(int quarter) => _off[quarter];

    /// <summary>The two neighbouring corners between which this heating lies.</summary>
    public (int Low, int High) Around(int quarter, Heating heating)
    {
        var high = Array.FindIndex(
            _corners[quarter], corner => corner.SpaceKw - corner.WaterKw > heating.SpaceKw - heating.WaterKw + Tiny);
        var upper = high < 0 ? _corners[quarter].Length - 1 : Math.Max(1, high);
        return (upper - 1, upper);
    }

    public void SetCost(int column, double cost) => _costs[column] = cost;

    public void SetCosts(int quarter, Func<Heating, double> cost) => Fill(_costs, quarter, cost);

    /// <summary>
    /// Bounds a figure of one quarter-hour that is 0 when off. The row is returned for the caller to add its own variables to.
    /// </summary>
    public double[] AddRow(int quarter, Func<Heating, double> figure, double low, double high)
    {
        var row = new double[_costs.Length];
        Fill(row, quarter, figure);
        _rows.Add((row, low, high));
        return row;
    }

    /// <summary>Bounds a temperature at the end of a quarter-hour.</summary>
    public double[] AddStateRow(int quarter, int node, double minC, double maxC)
    {
        var row = new double[_costs.Length];
        for (var t = 0; t <= quarter; t++)
        {
            double bySpace = _bySpace[quarter - t][node], byWater = _byWater[quarter - t][node];
            for (var corner = 0; corner < _corners[t].Length; corner++)
            {
                if (corner != _off[t])
                {
                    row[Column(t, corner)] = bySpace * _corners[t][corner].SpaceKw + byWater * _corners[t][corner].WaterKw;
                }
            }
        }

        _rows.Add((row, minC - _unheated[quarter][node], maxC - _unheated[quarter][node]));
        return row;
    }

    public void Finish()
    {
        // Costs that tie make the simplex method wander, so each gets a nudge far below any figure that is reported.
        Simplex = new DualSimplex(
            _rows.ConvertAll(row => row.Coefficients),
            [.. _costs.Select((cost, column) => cost + 1e-7 * (1 + column * 0.6180339887 % 1))],
            [.. new double[_costs.Length], .. _rows.Select(row => row.Low)],
            [.. _costs.Select((_, column) => column < _cornerColumns ? 1.0 : 1000), .. _rows.Select(row => row.High)]);
        _rows.Clear();
    }

    /// <summary>Confines a quarter-hour to the corners from one to another.</summary>
    public void Allow(int quarter, (int Low, int High) range)
    {
        var was = _allowed[quarter];
        _allowed[quarter] = range;
        for (var corner = 0; corner < _corners[quarter].Length; corner++)
        {
            var isOpen = corner >= range.Low && corner <= range.High;
            if (isOpen != (corner >= was.Low && corner <= was.High))
            {
                var isOff = corner == _off[quarter];
                Simplex.SetBounds(
                    isOff ? _costs.Length + quarter : Column(quarter, corner), isOff && !isOpen ? 1 : 0, isOff || isOpen ? 1 : 0);
            }
        }
    }

    /// <summary>The quarter-hour that is furthest from a real working point; null if all are on one.</summary>
    public Fault? WorstFault()
    {
        Fault worst = default;
        for (var t = 0; t < Quarters; t++)
        {
            var fault = Inspect(t);
            if (fault.Size > worst.Size)
            {
                worst = fault;
            }
        }

        return worst.Size > 0 ? worst : null;
    }

    /// <summary>The heating of the present solution, which must have no faults.</summary>
    public Heating[] Heating() =>
    [
        .. _corners.Select((corners, t) =>
        {
            double spaceKw = 0, waterKw = 0;
            for (var corner = 0; corner < corners.Length; corner++)
            {
                var weight = Weight(t, corner);
                spaceKw += weight * corners[corner].SpaceKw;
                waterKw += weight * corners[corner].WaterKw;
            }

            return spaceKw >= waterKw
                ? new Heating(spaceKw > 1e-9 ? spaceKw : 0, 0)
                : new Heating(0, waterKw > 1e-9 ? waterKw : 0);
        }),
    ];

    private static double[] HeatsKw(PartLoadCurve curve, double surplusKw)
    {
        double[] heatsKw = [.. curve.Corners().Select(corner => corner.HeatKw)];
        var extraKw = surplusKw > 1e-3 && surplusKw < curve.Most.PowerKw ? curve.HeatKw(surplusKw) : heatsKw[0];
        return heatsKw.Any(kw => Math.Abs(kw - extraKw) < 1e-3) ? heatsKw : [.. heatsKw.Append(extraKw).Order()];
    }

    private Fault Inspect(int quarter)
    {
        int first = -1, last = -1;
        double centre = 0, bestPair = 0, previous = 0;
        for (var corner = _allowed[quarter].Low; corner <= _allowed[quarter].High; corner++)
        {
            var weight = Weight(quarter, corner);
            if (weight > Tiny)
            {
                first = first < 0 ? corner : first;
                last = corner;
            }

            centre += weight * corner;
            bestPair = double.MaxNative(bestPair, weight + previous);
            previous = weight;
        }

        if (last - first < 2)
        {
            return default;
        }

        // Modes are parted first, as that moves the bound most.
        var off = _off[quarter];
        var split = first < off && off < last ? off : Math.Clamp((int)Math.Round(centre), first + 1, last - 1);
        return new Fault(quarter, Math.Max(Tiny, 1 - bestPair), split, LeansLow: centre < split);
    }

    private int Column(int quarter, int corner) => _firstColumn[quarter] + corner - (corner > _off[quarter] ? 1 : 0);

    private double Weight(int quarter, int corner) =>
        corner == _off[quarter] ? 1 - Simplex[_costs.Length + quarter] : Simplex[Column(quarter, corner)];

    private void Fill(double[] row, int quarter, Func<Heating, double> figure)
    {
        for (var corner = 0; corner < _corners[quarter].Length; corner++)
        {
            if (corner != _off[quarter])
            {
                row[Column(quarter, corner)] = figure(_corners[quarter][corner]);
            }
        }
    }

    /// <summary>
    /// How far a quarter-hour is from a real working point, the corner to split it at, and which side weighs more.
    /// </summary>
    internal readonly record struct Fault(int Quarter, double Size, int Corner, bool LeansLow);
}
