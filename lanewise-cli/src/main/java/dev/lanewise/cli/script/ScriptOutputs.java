package dev.lanewise.cli.script;

import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.DataWriter;
import dev.lanewise.cli.data.FileKind;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.Png;
import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.run.ImageMismatch;
import dev.lanewise.script.run.Outcome;
import dev.lanewise.script.run.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write what a script leaves behind. */
public final class ScriptOutputs {
    @Option(
            names = "--save",
            paramLabel = "BUFFER=FILE",
            description = "Write a buffer when the script has finished: .png, .npy, .bin, .csv or .txt.")
    public List<String> saves = new ArrayList<>();

    @Option(
            names = "--failure-images",
            paramLabel = "FOLDER",
            description = "Write the actual image and the differences of each failed image expectation there.")
    public @Nullable String failureImages;

    /** Refuses what cannot be written, before any script runs. */
    public void check(int scripts) {
        if (!saves.isEmpty() && scripts > 1) {
            throw wrongCall("--save takes one script, not " + scripts);
        }
        for (String save : saves) {
            if (save.indexOf('=') < 1 || (!isPng(file(save)) && FileKind.of(file(save)) == null)) {
                throw wrongCall(
                        "--save takes BUFFER=FILE, ending in .png, .npy, .bin, .csv or .txt, not '" + save + "'");
            }
            OutputFiles.check(file(save));
        }
    }

    /** Refuses a buffer that a script lacks, before it runs. */
    public void check(Script script) {
        for (String save : saves) {
            if (!script.buffers().containsKey(buffer(save))) {
                throw LanewiseException.input(
                        script.at(0),
                        "--save: the script has no buffer '" + buffer(save) + "'; it has "
                                + script.buffers().keySet());
            }
        }
    }

    /** Writes the files. Returns notes that say where the images are, and any error. */
    public List<Finding> write(Outcome outcome) {
        List<Finding> findings = new ArrayList<>();
        if (saves.isEmpty() && failureImages == null) {
            return findings;
        }
        try (OutputFiles files = new OutputFiles()) {
            for (String save : outcome.finished() ? saves : List.<String>of()) {
                files.write(file(save), content(outcome.resources(), buffer(save), file(save)));
            }
            if (failureImages != null) {
                for (ImageMismatch mismatch : outcome.mismatches()) {
                    findings.add(
                            images(files, failureImages, outcome.resources().script(), mismatch));
                }
            }
            files.commit();
            return findings;
        } catch (LanewiseException e) {
            return e.findings();
        }
    }

    private static Finding images(OutputFiles files, String folder, Script script, ImageMismatch mismatch) {
        try {
            Files.createDirectories(Path.of(folder));
        } catch (IOException _) {
            throw LanewiseException.input(Location.of(folder), "cannot create this folder");
        }
        // The whole path goes into the name, so that scripts of one name in different folders stay apart.
        String name = script.file().replaceAll("[/\\\\:]+", "-").replaceFirst("^[-.]+", "");
        String stem = Path.of(folder, name.substring(Math.max(0, name.length() - 180)) + "-" + mismatch.line())
                .toString();
        files.write(stem + "-actual.png", out -> out.write(Png.encode(mismatch.actual())));
        files.write(stem + "-difference.png", out -> out.write(Png.encode(mismatch.difference())));
        return Finding.of(
                Kind.EXPECTATION,
                Severity.NOTE,
                script.at(mismatch.line()),
                "wrote " + stem + "-actual.png and " + stem + "-difference.png");
    }

    private static OutputFiles.Content content(Resources resources, String name, String file) {
        Buffer buffer = resources.script().buffer(name);
        if (isPng(file)) {
            if (!resources.isImage(name)) {
                throw LanewiseException.input(
                        resources.script().at(buffer.line()),
                        "--save: '" + name + "' has no width and height for a .png");
            }
            return out -> out.write(Png.encode(resources.image(name, buffer.line())));
        }
        Storage storage = resources.storage(name);
        DataType type = buffer.type();
        List<Long> dimensions = new ArrayList<>(List.of((long) storage.size() / type.size()));
        ImageShape shape = buffer.shape();
        if (shape != null
                && shape.dimensions() == 2
                && dimensions.getFirst() == (long) shape.width() * shape.height()) {
            dimensions.set(0, (long) shape.height());
            dimensions.add((long) shape.width());
        }
        if (type.fields().size() > 1) {
            dimensions.add((long) type.fields().size());
        }
        Data data = new Data(storage, null, dimensions, List.of());
        FileKind kind = Objects.requireNonNull(FileKind.of(file));
        return out -> DataWriter.write(out, kind, storage, data, Slots.of(shape(type)));
    }

    private static Shape shape(DataType type) {
        List<Shape.Member> members = new ArrayList<>();
        for (DataType.Field field : type.fields()) {

            members.add(new Shape.Member("", field.offset(), field.scalar().shape()));
        }
        return new Shape.Sequence(Shape.Form.ARRAY, new Shape.Struct(type.name(), members), 0, type.size());
    }

    private static String buffer(String save) {
        return save.substring(0, save.indexOf('='));
    }

    private static String file(String save) {
        return save.substring(save.indexOf('=') + 1);
    }

    private static boolean isPng(String file) {
        return file.toLowerCase(Locale.ROOT).endsWith(".png");
    }

    private static LanewiseException wrongCall(String message) {
        return LanewiseException.input(Location.of(Report.CALL), message);
    }
}
