using Microsoft.AspNetCore.Http;

namespace Ham.Service;

/// <summary>Turns trouble with the store or the temporary folder into an answer that names it, and a line in the log.</summary>
internal sealed class Failures(Intake intake, ILogger<Failures> logger)
{
    /// <summary>Gives a detail to the errors that ASP.NET Core answers by itself.</summary>
    public static void Explain(ProblemDetailsContext context)
    {
        var request = context.HttpContext.Request;
        context.ProblemDetails.Detail ??= context.ProblemDetails.Status switch
        {
            StatusCodes.Status404NotFound => "There is no such route; /openapi/v1.json lists them.",
            StatusCodes.Status405MethodNotAllowed => $"This route does not take {request.Method}; /openapi/v1.json lists what it takes.",
            >= StatusCodes.Status500InternalServerError => "The server failed; its log says why.",
            _ => "The request is malformed; /openapi/v1.json describes the routes.",
        };
    }

    public async Task Invoke(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception exception) when (MemoryLimit.IsCause(exception) && !context.Response.HasStarted)
        {
            var detail = MemoryLimit.Explain();
            logger.LogError("Refused {Method} {Path}: {Detail}", context.Request.Method, context.Request.Path.Value, detail);
            await Results.Problem(detail, statusCode: StatusCodes.Status503ServiceUnavailable).ExecuteAsync(context);
        }
        catch (Exception exception) when (StoreRefusal.Behind(exception) is { } refusal && !context.Response.HasStarted)
        {
            logger.LogError("Refused {Method} {Path}: {Detail}", context.Request.Method, context.Request.Path.Value, refusal.Message);
            var status = refusal.IsOfValue ? StatusCodes.Status400BadRequest : StatusCodes.Status500InternalServerError;
            await Results.Problem(refusal.Message, statusCode: status).ExecuteAsync(context);
        }
        catch (Exception exception) when (Outage.Is(exception) && !context.Response.HasStarted)
        {
            var fault = StorageFault.Behind(exception);
            var detail = fault?.Message ?? "The store is not answering; try again shortly.";
            var level = fault is null ? LogLevel.Warning : LogLevel.Error;
            logger.Log(level, "Refused {Method} {Path}: {Detail} {Cause}", context.Request.Method, context.Request.Path.Value, detail, exception.Message);
            if (fault is null)
            {
                context.Response.Headers.RetryAfter = "2";
            }
            else
            {
                intake.NoteStorageFault();
            }

            var status = fault is { IsFull: true } ? StatusCodes.Status507InsufficientStorage : StatusCodes.Status503ServiceUnavailable;
            await Results.Problem(detail, statusCode: status).ExecuteAsync(context);
        }
    }
}
