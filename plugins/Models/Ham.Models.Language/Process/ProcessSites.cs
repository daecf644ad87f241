namespace Ham.Models.Language;

/// <summary>What a process needs of a file beside its <see cref="Observations"/>.</summary>
internal sealed class ProcessSites
{
    private readonly Declarations file;
    private readonly MissingCells missing;

    /// <param name="sites">The lines that explain the data, resolved.</param>
    public ProcessSites(
        List<Site> sites, List<Site> dataLaws, Dictionary<string, Dictionary<string, Node>> loadings, Declarations file, MissingCells missing)
    {
        (this.file, this.missing, DataLaws, Loadings) = (file, missing, dataLaws, loadings);
        Sites = sites.ConvertAll(WithErrors);
    }

    /// <summary>The lines that explain the data, each with a law unless it is an identity or random in itself.</summary>
    public List<Site> Sites { get; }

    /// <summary>The lines that draw the fundamental, the dividend or a series.</summary>
    public IReadOnlyList<Site> DataLaws { get; }

    /// <summary>For each correlated error, by name, its slope in each law's shock.</summary>
    public IReadOnlyDictionary<string, Dictionary<string, Node>> Loadings { get; }

    /// <summary>By name, the errors of the lines that were given a law. Their sds are further parameters, in this order after the file's.</summary>
    public OrderedDictionary<string, Node> Measured { get; } = [];

    /// <summary>A line with no law and nothing random gets normal errors. One of a system that holds no parameter is an identity, and stays one.</summary>
    private Site WithErrors(Site site)
    {
        var error = site.Left - site.Mean;
        var isIdentity = file.IsSystem && Dependencies.Parameters(error).Count == 0;
        if (site.Law is not null || isIdentity || Dependencies.AreRandom(site.Arguments))
        {
            return site;
        }

        var sd = error.Graph.Numbered(Op.Parameter, file.Parameters.Count + Measured.Count);
        Measured[site.Name] = missing.WhereKnown(error);
        return site with { Law = Laws.All[Laws.NormalName], Arguments = [site.Mean, sd] };
    }
}
