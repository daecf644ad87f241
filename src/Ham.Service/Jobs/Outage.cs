using System.Data.Common;
using System.Net.Sockets;

namespace Ham.Service;

/// <summary>The database being away, or a disk being full or read-only: no fault of the job, which waits until it is mended.</summary>
internal static class Outage
{
    /// <summary>Another job's task may have taken the memory, and will fail and give it back.</summary>
    private const int MostShortages = 3;

    public static bool Is(Exception exception) =>
        exception is DbException or SocketException or Quartz.JobPersistenceException or TemporaryFolderException
        && StoreRefusal.Behind(exception) is null;

    /// <summary>Repeats an idempotent step until the database answers.</summary>
    public static async Task<T> Outlast<T>(Func<Task<T>> step, ILogger logger, CancellationToken stopping)
    {
        for (var shortages = 0; ;)
        {
            try
            {
                return await step();
            }
            catch (Exception exception) when (MemoryLimit.IsCause(exception) && ++shortages <= MostShortages)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
            catch (Exception exception) when (Is(exception) && !MemoryLimit.IsCause(exception))
            {
                if (StorageFault.Behind(exception) is { } fault)
                {
                    logger.LogError("{Detail} The work waits: {Cause}", fault.Message, exception.Message);
                }
                else
                {
                    logger.LogWarning("The store did not answer, and will be asked again: {Cause}", exception.Message);
                }

                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }

    public static Task Outlast(Func<Task> step, ILogger logger, CancellationToken stopping) => Outlast(
        async () =>
        {
            await step();
            return true;
        },
        logger,
        stopping);
}
