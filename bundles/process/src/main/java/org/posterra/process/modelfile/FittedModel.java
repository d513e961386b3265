package org.posterra.process.modelfile;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.assess.Contender;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Catalogue;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.model.LeftOut;
import org.posterra.model.NotInstalledException;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;

/**
 * A fit with its place on the earth: the content of {@code model.posterra}.
 *
 * @param extent of the data, in the working frame
 * @param boundary the study area given at fitting, in the working frame
 */
public record FittedModel(Fit fit, Frame frame, Envelope extent, Optional<Geometry> boundary) {
    private static final String FORMAT = "posterra-model";
    private static final int VERSION = 3;

    private static final String KRIGING = "kriging";

    private static JsonObject header() {
        return new JsonObject().put("format", FORMAT).put("formatVersion", VERSION);
    }

    /** A model file that serves only to be compared. */
    public static String writeKriging(String variogram, LeftOut errors, List<String> warnings) {
        return Json.write(header().put(
                        KRIGING, errors.toJson().put("variogram", variogram).put("warnings", warnings)));
    }

    public String write() {
        JsonObject json = header().put("frame", frame.toJson())
                .put("extent", List.of(extent.getMinX(), extent.getMinY(), extent.getMaxX(), extent.getMaxY()));
        boundary.ifPresent(area -> json.put("boundary", new ShapeLocator(List.of(area)).toJson()));
        return Json.write(json.put("fit", fit.toJson()));
    }

    public static FittedModel read(String text, Catalogue catalogue) {
        return open(text, json -> {
            if (json.has(KRIGING)) {
                throw new InputException(
                        "it is from indicator-kriging, which makes its own predictions, and serves only compare");
            }
            double[] box = json.numbers("extent");
            Optional<Geometry> boundary = json.find("boundary")
                    .map(shapes -> ShapeLocator.fromJson(shapes).shapes().get(0));
            return new FittedModel(
                    Fit.fromJson(json.object("fit"), catalogue),
                    Frame.fromJson(json.object("frame")),
                    new Envelope(box[0], box[2], box[1], box[3]),
                    boundary);
        });
    }

    /** Any model file, under a name. */
    public static Contender contender(String name, String text, Catalogue catalogue) {
        return open(
                text,
                json -> json.find(KRIGING)
                        .map(own -> new Contender(
                                name,
                                "indicator kriging, " + own.text("variogram"),
                                own.texts("warnings"),
                                Optional.of(LeftOut.fromJson(own)),
                                Optional.empty()))
                        .orElseGet(() -> Contender.of(name, Fit.fromJson(json.object("fit"), catalogue))));
    }

    private static <T> T open(String text, Function<JsonObject, T> reader) {
        try {
            JsonObject json = Json.parse(text);
            if (!json.has("format") || !json.text("format").equals(FORMAT)) {
                throw new InputException("it is not a model file");
            }
            int version = json.integer("formatVersion");
            if (version < 1 || version > VERSION) {
                throw new InputException("its format version is " + version + " and this Posterra reads up to "
                        + VERSION + ", so upgrade Posterra");
            }
            return reader.apply(json);
        } catch (NotInstalledException e) {
            throw new InputException(
                    "The --model needs the " + e.missing()
                            + ", which is not installed. Put the jar of the plug-in that provides it"
                            + " in Posterra's folder plugins, or in the one that POSTERRA_PLUGINS names; in a map server, beside Posterra's own.",
                    e);
        } catch (InputException e) {
            throw unreadable(String.valueOf(e.getMessage()), e);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw unreadable("it is damaged", e);
        }
    }

    private static InputException unreadable(String reason, Exception cause) {
        return new InputException(
                "The --model cannot be read: " + reason.replaceAll("\\.$", "") + ". Give a model.posterra"
                        + " as fit or surface wrote it.",
                cause);
    }

    /** What a surface covers unless told otherwise. */
    public Envelope studyArea() {
        return studyArea(fit.design(), extent, boundary);
    }

    public static Envelope studyArea(Design design, Envelope extent, Optional<Geometry> boundary) {
        return boundary.map(Geometry::getEnvelopeInternal)
                .or(() -> design.continuous().map(field -> field.studyArea().getEnvelopeInternal()))
                .or(() -> design.mesh().map(Mesh::innerEnvelope))
                .or(() -> design.areas().map(ShapeLocator::envelope))
                .orElse(extent);
    }
}
