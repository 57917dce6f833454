using Hearthflex.Validation;
using Hearthflex.Validation.Dispatch;

var studies = new Dictionary<string, (string[] Folders, Action<string> Run)>
{
    ["exports"] = (["exports"], ExportsStudy.Run),
    ["swiss-submetered"] = (["swiss-submetered"], SubmeteredStudy.Run),
    ["uk-winter"] = (["uk-modulating", "swiss-submetered"], UkLoadStudy.Winter),
    ["uk-autumn"] = (["uk-modulating", "swiss-submetered"], UkLoadStudy.Autumn),
    ["single-homes"] = (["indiana-single-speed", "purdue-modulating"], SingleHomeStudy.Run),
    ["gridlabd"] = (["gridlabd-heating"], data => GridLabStudy.Run(data, 5)),
    ["gridlabd-coarse"] = (["gridlabd-heating"], data => GridLabStudy.Run(data, 15, 60)),
    ["swiss-537"] = (["swiss-537"], SwissStudies.Survey),
    ["near-term"] = (["uk-modulating"], NearTermStudy.Run),
    ["simulator"] = (["uk-modulating", "swiss-submetered", "swiss-537"], SimulatorStudy.Run),
    ["locks-found"] = (["swiss-537"], LockStudies.Finding),
    ["locks-pauses"] = (["swiss-537"], LockStudies.Pauses),
    ["locks-rebound"] = (["swiss-submetered"], LockReboundStudy.Run),
    ["simulated-winter"] = ([], _ => SimulatedStudy.Run(summer: false)),
    ["simulated-summer"] = ([], _ => SimulatedStudy.Run(summer: true)),
    ["learn-gridlabd"] = (["gridlabd-heating"], LearningStudies.GridLab),
    ["learn-simulated"] = ([], _ => LearningStudies.Simulated()),
    ["steer"] = (["indiana-single-speed"], SteeringStudy.Run),
    ["plan"] = ([], _ => PlanStudies.Delivery()),
    ["plan-comfort"] = ([], _ => PlanStudies.Comfort()),
    ["plan-mixed"] = ([], _ => MixedPlanStudy.Run()),
    ["plan-superposition"] = ([], _ => PlanStudies.Superposition()),
    ["thermal-uk"] = (["uk-modulating"], HourlyRoomStudy.Run),
    ["thermal-indiana"] = (["indiana-single-speed"], ThermalStudies.Indiana),
    ["thermal-gridlabd"] = (["gridlabd-cooling"], ThermalStudies.GridLab),
    ["thermal-simulated"] = ([], _ => ThermalStudies.Simulated()),
    ["verify-placebos"] = (["swiss-537"], VerifyStudies.Placebos),
    ["verify-gridlabd"] = (["gridlabd-heating"], VerifyStudies.GridLab),
    ["verify-simulated"] = ([], _ => VerifyStudies.Simulated()),
    ["verify-london"] = (["london-price-trial"], VerifyStudies.London),
    ["verify-holidays"] = (["london-price-trial"], VerifyStudies.Holidays),
    ["weather-and-prices"] = (["weather", "prices"], FormatStudy.Run),
    ["offers-replay"] = ([], _ => OfferStudies.Replay()),
    ["offers-modulations"] = ([], _ => OfferStudies.Modulations()),
    ["offers-baselines"] = ([], _ => OfferStudies.Baselines()),
    ["offers-trends"] = ([], _ => OfferStudies.Trends()),
    ["dispatch-faults"] = ([], _ => FaultStudy.Run()),
};

Markdown.ShowsDetail = args.Contains("--detail");
var names = args.Where(arg => arg is not ("--detail" or "--write")).ToList();
if (!names.TrueForAll(studies.ContainsKey))
{
    Console.Error.WriteLine($"Name studies, or none for all: {string.Join(", ", studies.Keys)}.");
    Console.Error.WriteLine($"--detail adds each home and event. --write puts the tables into {AccuracyPage.Path}.");
    return 2;
}

var root = Environment.GetEnvironmentVariable("HEARTHFLEX_DATASETS") ?? "";
foreach (var name in names.Count > 0 ? names : [.. studies.Keys])
{
    Console.WriteLine($"## {name}\n");
    if (Array.Find(studies[name].Folders, folder => root == "" || !Directory.Exists(Path.Combine(root, folder))) is { } missing)
    {
        Console.WriteLine($"Skipped: set HEARTHFLEX_DATASETS to a folder that holds {missing}.\n");
        continue;
    }

    if (args.Contains("--write"))
    {
        AccuracyPage.Update(name, () => studies[name].Run(root));
    }
    else
    {
        studies[name].Run(root);
    }
}

return 0;
