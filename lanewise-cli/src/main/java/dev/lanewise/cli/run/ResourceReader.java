package dev.lanewise.cli.run;

import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.DataReader;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.image.Format;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what the options bind, and holds it against what the shaders use. */
final class ResourceReader {
    private final SpirvModule module;
    private final List<Lowered> shaders;
    private final List<Resource> used = new ArrayList<>();
    private final List<Bound> all = new ArrayList<>();
    private final List<Finding> findings;
    private final long seed;
    private @Nullable Resource pushBlock;

    /** Remarks that do not stop the run are added to {@code findings}. */
    ResourceReader(SpirvModule module, List<Lowered> shaders, long seed, List<Finding> findings) {
        this.module = module;
        this.shaders = shaders;
        this.seed = seed;
        this.findings = findings;
        for (Lowered shader : shaders) {
            used.addAll(shader.resources());
            pushBlock = pushBlock == null ? shader.pushConstants() : pushBlock;
        }
    }

    Resources read(RunOptions options, List<Bound> attachments) {
        for (String text : options.buffers) {
            add(Assignment.parse("--buffer", text), false);
        }
        for (String text : options.images) {
            add(Assignment.parse("--image", text), true);
        }
        Storage push = options.push == null ? null : push(options.push);
        requireAll(push != null);
        all.addAll(attachments);
        return new Resources(used, all, push, options.filter);
    }

    /** Data that does not fit is the option's fault, and would otherwise be reported as the shader's. */
    private void add(Assignment given, boolean image) {
        try {
            bind(given, image);
        } catch (OutOfMemoryError _) {
            long heap = Runtime.getRuntime().maxMemory() >> 20;
            String message = "out of memory: '" + given.value() + "' does not fit in the heap of " + heap + " MiB";
            throw new LanewiseException(Finding.error(Kind.INPUT, given.where(), message)
                    .withHelp("set LANEWISE_JAVA_OPTS=-XmxSIZE, with about four times the size of the data"));
        }
    }

    private void bind(Assignment given, boolean image) {
        Place place = Place.parse(given.target(), module, shaders, given.where());
        Resource resource = place.in(used);
        checkPlace(place, resource, image, given.where());
        String name = resource == null ? "" : nameOf(resource);
        if (image) {
            all.add(Images.bound(name, place, resource, Images.read(given.value(), resource, given.where())));
            return;
        }
        Slots slots = resource == null ? Slots.UNDECLARED : slotsOf(resource);
        // Each buffer gets random numbers of its own, whatever the order of the options.
        long own = seed + 1_000_003L * (place.binding() + 1009L * (place.set() + 61L * place.element()));
        Data data = DataReader.read(given.value(), slots, own, given.where());
        findings.addAll(data.notes());
        Slots shown = resource == null && data.type() != null ? Slots.arrayOf(data.type()) : slots;
        all.add(new Bound(name, place, resource, data, shown, null));
    }

    private void checkPlace(Place place, @Nullable Resource resource, boolean image, Location option) {
        if (place.element() != count(place.set(), place.binding())) {
            boolean again = Integer.compareUnsigned(place.element(), count(place.set(), place.binding())) < 0;
            throw LanewiseException.input(
                    option, place + (again ? " is given twice" : " comes before the elements below it"));
        } else if (resource == null) {
            for (BoundVariable variable : BoundVariable.in(module)) {
                if (variable.set() == place.set() && variable.binding() == place.binding()) {
                    return;
                }
            }
            findings.add(Finding.of(Kind.INPUT, Severity.WARNING, option, "the shader does not declare " + place));
        } else if (resource.kind() == Resource.Kind.SAMPLER) {
            throw LanewiseException.input(option, place + " is a sampler, which needs nothing but perhaps --filter");
        } else if (image == takesBuffer(resource)) {
            throw LanewiseException.input(
                    option, place + (image ? " is a buffer: use --buffer" : " is an image: use --image"));
        } else if (resource.count() > 0 && place.element() >= resource.count()) {
            throw LanewiseException.input(option, place + " is past the " + resource.count() + " that the shader has");
        }
    }

    private int count(int set, int binding) {
        int count = 0;
        for (Bound bound : all) {
            Place place = bound.place();
            count += place != null && place.set() == set && place.binding() == binding ? 1 : 0;
        }
        return count;
    }

    private static Slots slotsOf(Resource resource) {
        if (resource.isBuffer()) {
            return Slots.of(resource.shape());
        }
        Format format = Images.format(Images.typeOf(resource), "R32");
        return Slots.of(new Shape.Sequence(Shape.Form.ARRAY, Images.texel(format), 0, format.bytes()));
    }

    private Storage push(String text) {
        Location option = Location.of("--push");
        Slots slots = pushBlock == null ? Slots.UNDECLARED : Slots.of(pushBlock.shape());
        Data data = DataReader.read(text, slots, seed - 1, option);
        findings.addAll(data.notes());
        if (pushBlock != null && !slots.fitsIn(data.storage().size())) {
            String message = "the " + data.storage().size() + " bytes given do not fill the block; the rest reads as 0";
            findings.add(Finding.of(Kind.INPUT, Severity.WARNING, option, message));
        }
        return data.storage();
    }

    private void requireAll(boolean pushed) {
        List<Finding> missing = new ArrayList<>();
        for (Resource resource : used) {
            Place next = new Place(resource.set(), resource.binding(), count(resource.set(), resource.binding()));
            // An array may be partly bound, as Vulkan allows. Its other elements read as out of bounds.
            if (next.element() == 0 && resource.kind() != Resource.Kind.SAMPLER) {
                String name = nameOf(resource).isEmpty() ? "" : " (" + nameOf(resource) + ")";
                String fix = takesBuffer(resource)
                        ? "--buffer " + next.flag() + "=DATA, where DATA is a file or, say, zeros:u32:1024"
                        : "--image " + next.flag() + "=FILE.png, or a size such as 256x256 for a blank one";
                missing.add(lacking(resource, next + name + " is used but not bound", fix));
            }
        }
        if (pushBlock != null && !pushed) {
            missing.add(lacking(pushBlock, "push constants are used but not given", "--push DATA, such as 64,0.5"));
        }
        if (!missing.isEmpty()) {
            missing.addAll(findings);
            throw new LanewiseException(missing);
        }
    }

    private static Finding lacking(Resource resource, String message, String fix) {
        return Finding.error(Kind.INPUT, resource.location(), message).withHelp("add " + fix);
    }

    private static boolean takesBuffer(Resource resource) {
        return resource.isBuffer()
                || resource.kind() == Resource.Kind.UNIFORM_TEXEL_BUFFER
                || resource.kind() == Resource.Kind.STORAGE_TEXEL_BUFFER;
    }

    private static String nameOf(Resource resource) {
        return resource.name().isEmpty() ? resource.blockName() : resource.name();
    }
}
