package dev.lanewise.cli.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.script.run.CompiledScript;
import dev.lanewise.script.run.Outcome;
import dev.lanewise.script.run.ScriptSubject;
import dev.lanewise.sweep.ProcessSubject;
import dev.lanewise.sweep.Sweep;
import dev.lanewise.sweep.SweepOptions;
import dev.lanewise.sweep.SweepResult;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.stores.DigestRecorder;
import dev.lanewise.sweep.stores.StoreDigest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ProcessSweepTest {
    /** A script in the part of a program: all that it tells the sweep goes through text. */
    private record ScriptAsProgram(ScriptSubject script, List<Device> checked) implements ProcessSubject {
        ScriptAsProgram(String file) {
            this(new ScriptSubject(CompiledScript.load(Path.of(file), true)), new ArrayList<>());
        }

        @Override
        public Outcome check(Device device, Duration timeout) {
            checked.add(device);
            boolean fails =
                    !script.run(Settings.DEFAULT.withDevice(device)).findings().isEmpty();
            return new Outcome(
                    fails
                            ? List.of(Finding.error(Kind.EXPECTATION, Location.of("program"), "it exits with 1"))
                            : List.of(),
                    Map.of("only", ShaderSummary.parse(shader("only").summary().format())));
        }

        @Override
        public List<StoreDigest> record(Device device, Duration timeout) {
            List<StoreDigest> digests = new ArrayList<>();
            script.run(Settings.DEFAULT
                    .withDevice(device)
                    .withObserver(new DigestRecorder(
                            _ -> "only", digest -> digests.add(StoreDigest.parse(digest.format())))));
            return digests;
        }

        @Override
        public SweptShader shader(String name) {
            return script.stages().getFirst();
        }

        @Override
        public String line(Location location) {
            return script.line(location);
        }
    }

    private static SweepResult sweep(ScriptAsProgram program) {
        return Sweep.run(program, Settings.DEFAULT, SweepOptions.DEFAULT, _ -> {});
    }

    @Test
    void namesTheAxisTheCommandAndTheLine() {
        Finding finding = sweep(new ScriptAsProgram("../examples/reduce.amber"))
                .findings()
                .getFirst();

        assertEquals(Kind.SUBGROUP_SIZE, finding.kind());
        assertEquals(19, finding.location().line());
        assertTrue(finding.related().stream()
                .anyMatch(place ->
                        place.location().line() == 20 && place.message().contains("dispatch or draw 1")));
    }

    @Test
    void runsASoundProgramOnceOnEachDevice() {
        ScriptAsProgram program = new ScriptAsProgram("../examples/reduce-fixed.amber");

        assertEquals(List.of(), sweep(program).findings());
        assertEquals(Device.DEFAULT, program.checked().getFirst());
        assertEquals(Set.copyOf(program.checked()).size(), program.checked().size());
    }
}
