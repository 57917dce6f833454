namespace Hearthflex.Optimization;

/// <summary>Solves eq. 9 exactly, on the hull model.</summary>
internal static class FastModulation
{
    private const int Amplitude = 0, Above = 1, Below = 2;
    private const long MostNodes = 2_000_000;

    /// <returns>Null when in numerical doubt, or if the search grows too large.</returns>
    public static Modulation? Solve(ModulationRequest request)
    {
        var problem = request.Problem;
        var product = request.Product;
        var model = new HullModel(problem, extraColumns: 3, splitsAtZeroImport: false);
        model.SetCost(model.Extra(Amplitude), -1);
        model.SetCost(model.Extra(Above), product.PaybackWeight);
        model.SetCost(model.Extra(Below), product.PaybackWeight);
        for (var t = 0; t < product.Quarters; t++)
        {
            foreach (var node in t == product.Quarters - 1 ? [0, 1, 2, 3] : (int[])[0, 3])
            {
                var (minC, maxC) = request.Limits(t, node);
                model.AddStateRow(t, node, minC, maxC);
            }

            var quarter = problem.Quarters[t];
            var baselineKw = request.BaselineKw(t);
            if (t < product.Modulation)
            {
                double Toward(Buildings.Heating heating) => request.Sign * quarter.PowerKw(heating);
                model.AddRow(t, Toward, request.Sign * baselineKw, 2000)[model.Extra(Amplitude)] = -1;
                model.AddRow(t, Toward, -2000, request.Sign * baselineKw + request.MostKw);
            }
            else if (t < product.Modulation + product.Delay)
            {
                model.AddRow(t, quarter.PowerKw, baselineKw, baselineKw);
            }
            else
            {
                model.AddRow(t, quarter.PowerKw, -2000, baselineKw)[model.Extra(Above)] = -1;
                model.AddRow(t, quarter.PowerKw, baselineKw, 2000)[model.Extra(Below)] = 1;
            }
        }

        model.Finish();

        // The baseline itself is a solution, worth 0.
        var search = new Search(model, gain: 1e-5) { BestCost = 0 };
        if (!search.Run(MostNodes))
        {
            return null;
        }

        var modulation = new Modulation(request, search.Best ?? request.Baseline);
        return modulation.Keeps(request) && Math.Abs(modulation.Objective + search.BestCost) < 2e-5 ? modulation : null;
    }
}
