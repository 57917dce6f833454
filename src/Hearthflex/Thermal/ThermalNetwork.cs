using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Thermal;

/// <summary>
/// A building as a linear system. Its state x starts with the air's temperature, u is the appliance's power in kW, and d is a
/// <see cref="Thermal.Disturbance"/>. A continuous network is dx/dt = A x + B u + E d, per hour; a discrete one is
/// x′ = A x + B u + E d, per step. B is negative for an appliance that cools.
/// </summary>
/// <param name="e">One column for each member of <see cref="Thermal.Disturbance"/>, in its order.</param>
/// <param name="stepHours">0 for a continuous network.</param>
internal sealed class ThermalNetwork(double[,] a, double[] b, double[,] e, double stepHours = 0)
{
    private const int Inputs = 1 + Disturbance.Count, Lanes = 4;

    private Term[][]? _terms;

    public double[,] A => a;

    public double[] B => b;

    public double[,] E => e;

    public double StepHours => stepHours;

    public int Order => b.Length;

    private bool IsContinuous => stepHours == 0;

    /// <summary>One capacity behind one resistance, continuous. The time constant is the capacity over the loss.</summary>
    public static ThermalNetwork OneNode(double lossKwPerK, double timeConstantHours)
    {
        var rate = 1 / timeConstantHours;
        var riseKPerKwh = rate / lossKwPerK;
        return new(new[,] { { -rate } }, [riseKPerKwh], new[,] { { rate, 0, riseKPerKwh, 0 } });
    }

    /// <summary>
    /// The exact network for inputs that hold for a step. A discrete network allows whole multiples of its own.
    /// </summary>
    public ThermalNetwork Discretise(double hours)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(hours);
        var steps = IsContinuous ? 1 : hours / stepHours;
        if (Math.Abs(steps - Math.Round(steps)) > 1e-9)
        {
            throw new ArgumentException($"{hours} h is not a whole number of steps of {stepHours} h.", nameof(hours));
        }

        // With the inputs as further states that never change, one matrix function gives A, B and E together.
        var held = IsContinuous ? 0 : 1;
        var system = Matrix<double>.Build.Dense(
            Order + Inputs, Order + Inputs, (row, column) => row < Order ? Coefficient(row, column) : row == column ? held : 0);
        var stepped = IsContinuous ? Exponential(system * hours) : system.Power((int)Math.Round(steps));
        return new(
            stepped.SubMatrix(0, Order, 0, Order).ToArray(),
            stepped.Column(Order, 0, Order).ToArray(),
            stepped.SubMatrix(0, Order, Order + 1, Disturbance.Count).ToArray(),
            hours);
    }

    /// <summary>Moves the state of a discrete network on by one step.</summary>
    public void Step(ref ThermalState state, double kw, in Disturbance disturbance)
    {
        var terms = _terms ??= Terms();
        var before = state;
        Span<double> causes = before;
        causes[Order] = kw;
        causes[Order + 1] = disturbance.OutdoorC;
        causes[Order + 2] = disturbance.SunKwM2;
        causes[Order + 3] = disturbance.Gains;
        causes[Order + 4] = disturbance.GroundC;
        for (var block = 0; block < terms.Length; block++)
        {
            var sum = Vector256<double>.Zero;
            foreach (ref readonly var term in terms[block].AsSpan())
            {
                sum += term.Weights * causes[term.Column];
            }

            sum.CopyTo(state[(block * Lanes)..]);
        }
    }

    /// <summary>Corrects the step just taken, as if its power had been that much higher.</summary>
    public void AddPower(ref ThermalState state, double kw)
    {
        for (var node = 0; node < b.Length; node++)
        {
            state[node] += b[node] * kw;
        }
    }

    /// <summary>Where the state settles if the inputs last.</summary>
    public ThermalState SteadyState(double kw, in Disturbance disturbance)
    {
        double[] inputs = [kw, disturbance.OutdoorC, disturbance.SunKwM2, disturbance.Gains, disturbance.GroundC];
        var driven = Vector<double>.Build.Dense(
            Order, node => inputs.Select((input, i) => input * Coefficient(node, Order + i)).Sum());
        var decay = Matrix<double>.Build.DenseDiagonal(Order, IsContinuous ? 0 : 1) - Matrix<double>.Build.DenseOfArray(a);
        var state = default(ThermalState);
        decay.Solve(driven).ToArray().CopyTo(state);
        return state;
    }

    /// <summary>Where the state settles while the appliance holds the air at this temperature, and the power it takes.</summary>
    public (ThermalState State, double Kw) HeldAt(double airC, in Disturbance disturbance)
    {
        var kw = (airC - SteadyState(0, disturbance).AirC) / SteadyState(1, default).AirC;
        var state = SteadyState(kw, disturbance);
        state.AirC = airC;
        return (state, kw);
    }

    /// <summary>The time to any drift, up to so many hours. Make it once for a home: reading it is cheap.</summary>
    public DriftCurve Drift(double mostHours)
    {
        var discrete = IsContinuous ? Discretise(Telemetry.StepHours) : this;
        var driftKPerKw = new float[(int)Math.Round(mostHours / discrete.StepHours) + 1];
        var state = default(ThermalState);
        for (var step = 1; step < driftKPerKw.Length; step++)
        {
            discrete.Step(ref state, 1, default);
            driftKPerKw[step] = (float)Math.Max(driftKPerKw[step - 1], Math.Abs(state.AirC));
        }

        return new DriftCurve(driftKPerKw, discrete.StepHours);
    }

    /// <summary>
    /// The time to a drift once this power is withheld, were the air to keep its first speed. It slows, so this is cautious.
    /// </summary>
    public double HoursToDriftAtFirstRate(double driftK, double withheldKw) =>
        driftK * (IsContinuous ? 1 : stepHours) / Math.Abs(b[0] * withheldKw);

    /// <summary>By scaling and squaring: at a norm of a half, 16 terms of the series reach double precision.</summary>
    private static Matrix<double> Exponential(Matrix<double> matrix)
    {
        var squarings = (int)Math.Max(0, Math.Ceiling(Math.Log2(matrix.InfinityNorm())) + 1);
        var small = matrix / Math.Pow(2, squarings);
        var term = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        var sum = term;
        for (var power = 1; power <= 16; power++)
        {
            term = term * small / power;
            sum += term;
        }

        for (var i = 0; i < squarings; i++)
        {
            sum *= sum;
        }

        return sum;
    }

    /// <summary>An entry of [A B E].</summary>
    private double Coefficient(int row, int column) =>
        row >= Order ? 0 : column < Order ? a[row, column] : column == Order ? b[row] : e[row, column - Order - 1];

    /// <summary>[A B E] in blocks of four rows without their empty columns: a fitted network is mostly zeros.</summary>
    private Term[][] Terms()
    {
        if (IsContinuous)
        {
            throw new InvalidOperationException("A continuous network has no step. Discretise it first.");
        }

        var blocks = new Term[(Order + Lanes - 1) / Lanes][];
        List<Term> terms = [];
        for (var row = 0; row < Order; row += Lanes)
        {
            terms.Clear();
            for (var column = 0; column < Order + Inputs; column++)
            {
                var weights = Vector256.Create(
                    Coefficient(row, column), Coefficient(row + 1, column), Coefficient(row + 2, column),
                    Coefficient(row + 3, column));
                if (weights != Vector256<double>.Zero)
                {
                    terms.Add(new Term(weights, column));
                }
            }

            blocks[row / Lanes] = [.. terms];
        }

        return blocks;
    }

    private readonly record struct Term(Vector256<double> Weights, int Column);
}

/// <summary>What acts on a <see cref="ThermalNetwork"/> besides its appliance.</summary>
/// <param name="Gains">The heat of people and devices: in kW, unless the network's maker says otherwise.</param>
internal readonly record struct Disturbance(double OutdoorC, double SunKwM2 = 0, double Gains = 0, double GroundC = 0)
{
    public const int OutdoorColumn = 0, SunColumn = 1, GainsColumn = 2, GroundColumn = 3, Count = 4;
}

/// <summary>What a <see cref="ThermalNetwork"/> remembers. A plain value: copy it to try two futures.</summary>
/// <remarks>A fitted network has at most 26 states, and a step puts its five inputs after them.</remarks>
[InlineArray(32)]
internal struct ThermalState
{
    private double _first;

    public double AirC
    {
        readonly get => _first;
        set => _first = value;
    }
}
