package dev.lanewise.driver.capture;

import dev.lanewise.device.Device;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.session.CaptureOptions;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which of a device's commands are written, and names their files. */
public final class Captures {
    private static final int MAX_NAME_CHARS = 40;

    private final CaptureOptions options;
    private final Device device;
    private long command;

    public Captures(CaptureOptions options, Device device) {
        this.options = options;
        this.device = device;
    }

    /** Counts a command that is about to run, and returns whether it may be wanted. */
    public boolean beginCommand() {
        command++;
        return options.reference() == null || options.reference().command() == command;
    }

    /** Writes a command that has a new finding, and returns words on where it is, or why it is not. */
    public String write(CaptureScript script, ProgramFinding found, String context) {
        Finding finding = ProgramModule.resolve(found.finding());
        List<String> comments = List.of(
                "Captured from " + context + ", on the device " + device.flags() + ".",
                "It showed: " + finding.toString().lines().findFirst().orElse(""));
        return write(script, fileName(found), comments, device.subgroupSize(), false);
    }

    /** Writes the command that a sweep has asked for, if this is it, expecting the results that it has just given. */
    public void writeReference(CaptureScript script, String context) {
        CaptureOptions.Reference reference = options.reference();
        if (reference != null) {
            List<String> comments = List.of(
                    "Captured from " + context + ".",
                    "It expects the results of the device " + device.flags() + ", on which the program passed.");
            write(script, reference.file(), comments, reference.anySize() ? 0 : device.subgroupSize(), true);
        }
    }

    private String write(CaptureScript script, String name, List<String> comments, int subgroupSize, boolean expects) {
        if (script.obstacle() != null) {
            return "not captured: unsupported: " + script.obstacle();
        }
        Path file = options.folder().resolve(name);
        try {
            script.write(file, comments, subgroupSize, expects);
            return "captured as " + file;
        } catch (IOException e) {
            return "not captured: cannot write " + file + ": " + e.getMessage();
        }
    }

    /** Returns a name that is the same for a cause in every run, such as {@code data-race-blur.comp-12-3fa1c0de.amber}. */
    public static String fileName(ProgramFinding found) {
        Location place = found.finding().location();
        String source = ProgramModule.isInstruction(place)
                ? found.pipeline()
                : place.file().substring(place.file().lastIndexOf('/') + 1);
        String stem = source.replaceAll("[^A-Za-z0-9_.]+", "_");
        return Stream.of(
                        found.finding().kind().id(),
                        stem.substring(0, Math.min(stem.length(), MAX_NAME_CHARS)),
                        place.line() == 0 ? "" : "" + place.line(),
                        found.module().substring(0, found.module().length() / 2))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("-", "", ".amber"));
    }
}
