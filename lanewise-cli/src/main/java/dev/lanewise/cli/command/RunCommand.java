package dev.lanewise.cli.command;

import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.check.WatchOptions;
import dev.lanewise.cli.option.CoverageOption;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.HelperImage;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.run.Job;
import dev.lanewise.cli.run.Outputs;
import dev.lanewise.cli.run.PreparedShader;
import dev.lanewise.cli.run.Repeat;
import dev.lanewise.cli.run.RunOptions;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lanewise run}. */
@Command(description = "Run one shader with buffers from files.", footer = """

        Types: i8 i16 i32 i64 u8 u16 u32 u64 f16 f32 f64

        Examples:
          lanewise run double.comp --groups 1 --buffer 0=u32:1,2,3,4 --print 0
          lanewise run sum.comp --groups 64 --buffer In=x.npy --buffer Out=zeros:f32:64 --save Out=y.npy
          lanewise run blur.comp --groups 32,32 --image 0=in.png --image 1=512x512 --save 1=out.png
          lanewise run sky.frag --size 640x480 --save color=sky.png
          lanewise run grass.mesh --task grass.task --groups 16 --save mesh=grass.obj""")
public final class RunCommand implements Subcommand {
    @Parameters(paramLabel = "SHADER", description = "A GLSL, HLSL, WGSL, Slang or SPIR-V file.")
    private String file = "";

    @Mixin
    private RunOptions runOptions = new RunOptions();

    @Option(
            names = "--save",
            paramLabel = "BINDING=FILE",
            description = "Write a result as .bin, .npy, .csv, .txt or .png, once the run has finished.")
    private List<String> saves = new ArrayList<>();

    @Option(names = "--print", paramLabel = "BINDING", description = "Print a result with the shader's own types.")
    private List<String> prints = new ArrayList<>();

    @Option(
            names = "--repeat",
            paramLabel = "N|TIME",
            converter = Repeat.Reader.class,
            description = "Dispatch N times, or for a time such as 5s, on the same buffers, and report the times.")
    private Repeat repeat = Repeat.ONCE;

    @Mixin
    private WatchOptions watch = new WatchOptions();

    @Mixin
    private HelperImage helperImage = new HelperImage();

    @Mixin
    private CoverageOption coverage = new CoverageOption();

    @Mixin
    private SourceOptions sourceOptions = new SourceOptions();

    @Mixin
    private DeviceOptions deviceOptions = new DeviceOptions();

    @Mixin
    private ExecutionOptions executionOptions = new ExecutionOptions();

    @Override
    public Report.Style style() {
        return Report.Style.DATA;
    }

    @Override
    public void execute(Report report) {
        coverage.check();
        report.attempt(file, () -> run(report));
        coverage.write(report);
    }

    private Result run(Report report) {
        Settings settings = executionOptions.settings(deviceOptions.device()).withPrinter(report::print);
        Observer watcher = watch.observer();
        LoadedShader loaded = LoadedShader.load(file, sourceOptions, !runOptions.noValidate);
        Job job = new PreparedShader(loaded, runOptions, settings.device())
                .bind(Inputs.NONE, null, deviceOptions.seed)
                .complete(settings);
        Outputs outputs = new Outputs(job, saves, prints);
        helperImage.check(1);
        settings = settings.withObserver(watcher);
        Settings counting = coverage.counting(helperImage.counting(settings));
        double[] times = new double[1];
        int done = 0;
        long start = System.nanoTime() - job.prepared().preparingNanos();
        long last = start;
        do {
            try {
                job.run(job.resources(), counting);
            } catch (LanewiseException e) {
                return watch.result(file, job.remarks(), e.findings(), settings, report.colour());
            }
            long now = System.nanoTime();
            times = done == times.length ? Arrays.copyOf(times, 2 * done) : times;
            times[done++] = (now - last) / 1e6;
            last = now;
            report.progress().step(done + " dispatched");
        } while (repeat.wantsMore(done, last - start));
        double[] all = Arrays.copyOf(times, done);
        Result found = watch.result(file, job.remarks(), List.of(), settings, report.colour());
        Result result = outputs.deliver(found.withField("times_ms", all));
        result = helperImage.deliver(result);
        return done == 1 ? result : result.withText(out -> printTimes(out, all));
    }

    private static void printTimes(PrintWriter out, double[] times) {
        double[] later = Arrays.copyOfRange(times, 1, times.length);
        Arrays.sort(later);
        out.printf(
                Locale.ROOT,
                "%d dispatches: the first %.3f ms, then a median of %.3f ms and at best %.3f ms%n",
                times.length,
                times[0],
                later[later.length / 2],
                later[0]);
    }
}
