using Ham.Benchmarks;

var sections = new Dictionary<string, Action<Bench>>
{
    ["model-files"] = ModelFileBenchmark.Run,
    ["smm"] = SimulatedMomentsBenchmark.Run,
    ["filter"] = FilterBenchmark.Run,
    ["kalman"] = KalmanBenchmark.Run,
    ["agents"] = AgentsBenchmark.Run,
    ["forecasts"] = ForecastBenchmark.Run,
    ["forecast-coverage"] = ForecastBenchmark.Coverage,
    ["criterion"] = CriterionBenchmark.Run,
    ["growth"] = GrowthBenchmark.Run,
    ["panels"] = PanelBenchmark.Run,
    ["reliability"] = ReliabilityBenchmark.Run,
    ["smm-seeds"] = SimulatedMomentsBenchmark.OverSeeds,
    ["filter-seeds"] = FilterBenchmark.OverSeeds,
    ["filter-rows"] = FilterBenchmark.LongerSample,
    ["particle-search"] = ParticleSearchBenchmark.Run,
    ["nested-size"] = NestedBenchmark.Size,
    ["nested-power"] = NestedBenchmark.Power,
    ["no-switching"] = NoSwitchingBenchmark.Size,
    ["commands"] = CommandBenchmark.Run,
    ["peers"] = PeerBenchmark.Peers,
    ["samplers"] = SamplerBenchmark.Run,
    ["data"] = DataBenchmark.Run,
    ["service"] = ServiceBenchmark.Run,
};
if (args.Except(sections.Keys).Any())
{
    Console.Error.WriteLine($"Sections: {string.Join(", ", sections.Keys)}. With none named, all run.");
    return 2;
}

using var bench = new Bench();
foreach (var name in args.Length == 0 ? [.. sections.Keys] : args)
{
    Console.WriteLine($"\n## {name}\n");
    sections[name](bench);
}

return 0;
