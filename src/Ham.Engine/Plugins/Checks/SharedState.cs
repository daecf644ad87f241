using System.Collections;
using System.Diagnostics;
using System.Reflection;

namespace Ham.Engine;

/// <summary>Looks for state that threads would share: first in the fields, which needs no luck, and then by racing.</summary>
internal static class SharedState
{
    private const int Threads = 4;

    /// <summary>The complaint, or null. <paramref name="work"/> does a different job for each of the turns 0 to 3.</summary>
    public static string? Find<T>(IComponent component, Func<int, T[]> work)
    {
        var expected = Enumerable.Range(0, Threads).Select(work).ToList();
        var before = Snapshot(component);
        work(0);
        if (Snapshot(component).FirstOrDefault(field => before[field.Key] != field.Value).Key is { } changed)
        {
            return $"it keeps shared state: the field {changed} changes as it runs, and all threads share it. Keep state in Period.State, or in the object made for each sample";
        }

        var (clock, agreed) = (Stopwatch.StartNew(), true);
        void Race(int turn)
        {
            do
            {
                if (!work(turn).SequenceEqual(expected[turn]))
                {
                    agreed = false;
                }
            }
            while (agreed && clock.ElapsedMilliseconds < 400);
        }

        Task.WhenAll(Enumerable.Range(0, Threads).Select(turn => Task.Factory.StartNew(() => Race(turn), TaskCreationOptions.LongRunning))).GetAwaiter().GetResult();
        return agreed ? null : "it keeps shared state: threads working side by side got different values than one alone";
    }

    /// <summary>The values in the component's own fields and in every static field of its assembly, less the compiler's caches.</summary>
    private static Dictionary<string, string> Snapshot(IComponent component)
    {
        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        var types = component.GetType().Assembly.GetTypes().Where(type => !type.ContainsGenericParameters && !type.FullName!.Contains('<'));
        return types.SelectMany(type => type.GetFields(Any | BindingFlags.Static | (type.IsInstanceOfType(component) ? BindingFlags.Instance : 0)))
            .ToDictionary(field => $"{field.DeclaringType!.FullName}.{field.Name}", field => field.GetValue(component) switch
            {
                ICollection items => string.Join(',', items.Cast<object?>().Take(10_000).Select(item => item is ValueType value ? Contents(value) : null)),
                ValueType value => Contents(value),
                _ => "",
            });
    }

    /// <summary>A value by its fields, since its own ToString may hide them, or call itself without end.</summary>
    private static string Contents(object? value)
    {
        if (value is not ValueType || value.GetType().IsPrimitive)
        {
            return $"{value}";
        }

        var fields = value.GetType().GetFields(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance);
        var plain = fields.Where(field => field.FieldType.IsValueType || field.FieldType == typeof(string));
        return string.Join(' ', plain.Select(field => Contents(field.GetValue(value))));
    }
}
