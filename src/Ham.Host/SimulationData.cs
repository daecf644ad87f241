namespace Ham.Host;

/// <summary>The data of a simulation: a file, and the span of it to use.</summary>
internal sealed record SimulationData(DataSpec Spec, SampleEntry Span)
{
    /// <summary>The rows that a fit of the model would have, so that the simulation has the fit's means and trends.</summary>
    public Sample Read(ConfiguredModel model, Session session)
    {
        var data = DataReader.Read(Spec.For(model));
        session.Messages.Note(data.Summary);
        session.Messages.Note(data.Notes);
        var span = PlannedSample.Create(Span with { Models = [new ModelEntry("", model.Model.Name, model)] }, data);
        if (span.Refuse(model) is { } refusal)
        {
            throw new HamException($"Cannot simulate with {data.Source}: {refusal}.");
        }

        var own = span.For(model);
        foreach (var warning in own.Warnings)
        {
            session.Messages.Warn($"{warning.Code}: {warning.Message}");
        }

        return own.Sample;
    }

    public Sample ReadOneSeries(ConfiguredModel model, Session session) => Spec["group"] is { } column
        ? throw new HamException($"--group: this command follows one series. Keep one group with --where {Names.Clip(column)}=NAME.")
        : Read(model, session);
}
