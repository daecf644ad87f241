using Ham.Host;

PipeEncoding.UseUtf8();
return HamCommandLine.Run(args, new Invocation());
