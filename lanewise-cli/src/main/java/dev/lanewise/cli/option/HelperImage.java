package dev.lanewise.cli.option;

import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.image.Image;
import dev.lanewise.image.Png;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.HelperCounts;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --helper-image}: a picture of where helper invocations ran, and their share of all invocations. */
public final class HelperImage {
    @Option(
            names = "--helper-image",
            paramLabel = "FILE.png",
            description = "Draw how many helper invocations each pixel had, and report their share of all lanes.")
    private @Nullable String file;

    private @Nullable HelperCounts counts;

    /** Refuses what cannot be written, before anything runs. */
    public void check(int inputs) {
        if (file == null) {
            return;
        }
        if (inputs > 1 || !file.toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw LanewiseException.input(
                    Location.of(Report.CALL), "--helper-image takes one .png file, for one script or shader");
        }
        OutputFiles.check(file);
    }

    /** Returns the settings for the runs whose helpers count. They must have their other observer already. */
    public Settings counting(Settings settings) {
        if (file == null) {
            return settings;
        }
        counts = new HelperCounts(settings.observer());
        return settings.withObserver(counts);
    }

    /** Writes the picture, and returns the result with the figures. Call it after a finished run only. */
    public Result deliver(Result result) {
        if (file == null || counts == null) {
            return result;
        }
        Image picture = counts.picture(Location.of(file));
        if (picture == null) {
            List<Finding> findings = new ArrayList<>(result.findings());
            findings.add(Finding.of(
                    Kind.INPUT,
                    Severity.WARNING,
                    Location.of(result.file()),
                    "no fragment was shaded, so there is no helper image"));
            return new Result(result.file(), findings, result.fields(), result.texts(), result.failOn());
        }
        OutputFiles.replace(file, out -> out.write(Png.encode(picture)));
        long lanes = counts.lanes();
        long helpers = counts.helpers();
        double share = (double) helpers / (double) lanes;
        return result.withField("helpers", Json.object("lanes", lanes, "helpers", helpers, "share", share))
                .withText(out -> out.printf(
                        Locale.ROOT, "%,d of %,d fragment lanes (%.1f%%) were helpers%n", helpers, lanes, 100 * share));
    }
}
