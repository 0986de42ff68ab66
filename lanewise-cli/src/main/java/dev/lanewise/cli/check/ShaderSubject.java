package dev.lanewise.cli.check;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.run.Job;
import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.lower.Resource;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.Subject;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bare shader with its inputs. It is judged by comparing what it writes. */
public record ShaderSubject(Job job, Sources sources) implements Subject {
    @Override
    public List<SweptShader> stages() {
        return job.driver().shaders().stream()
                .map(shader -> new SweptShader(shader, job.driver().subgroupControl()))
                .toList();
    }

    @Override
    public @Nullable String line(Location location) {
        return sources.at(location);
    }

    @Override
    public Trial run(Settings settings) {
        Resources resources = job.resources().copy();
        try {
            job.run(resources, settings);
        } catch (LanewiseException e) {
            return new Trial(e.findings(), List.of(), List.of(), List.of());
        }
        List<Trial.Output> outputs = new ArrayList<>();
        for (Bound bound : resources.all()) {
            Resource resource = bound.resource();
            if (bound.place() == null || (resource != null && !resource.readOnly())) {
                String name = resource != null && resource.isBuffer() ? resource.name() : bound.name();
                outputs.add(
                        new Trial.Output(name, bound.storage(), bound.slots().shape(), bound.image()));
            }
        }
        outputs.addAll(job.prepared().driver(settings.device()).emitted());
        return new Trial(List.of(), outputs, List.of(), List.of());
    }
}
