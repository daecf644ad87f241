using Xunit.v3;

namespace Ham.Tests;

/// <summary>Leaves a test out of the quick tier: one that takes over a second, or that starts a server.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Slow")];
}
