/* gifwright's C API: probe, decode, encode, optimize, edit and join GIFs. C99.
 *
 * Options: a struct of zeros, or NULL, means the defaults. Start from `= {0}`, so that fields that
 * later versions take from `reserved` keep theirs.
 * Failures: a call that fails returns a gw_error, and its object fails alike from then on.
 * A handle that is NULL, because memory was short, is safe to pass and fails every call.
 * Threads: one object serves one thread at a time. Callbacks run on the calling thread. */
#ifndef GIFWRIGHT_H
#define GIFWRIGHT_H

#include <gifwright/export.h>
#include <gifwright/version.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the library in use, such as "1.0.0". */
GW_API const char* gw_version(void);

/* ---- What all parts share ---- */

/* Later versions may add codes at the end. */
typedef enum gw_error {
  GW_OK,
  GW_ERROR_NOT_GIF,
  GW_ERROR_NO_IMAGE,
  GW_ERROR_NONCONFORMING, /* Strict mode met an oddity. */
  GW_ERROR_TOO_MANY_PIXELS,
  GW_ERROR_TOO_MANY_FRAMES,
  GW_ERROR_TOO_MANY_TOTAL_PIXELS,
  GW_ERROR_OUT_OF_MEMORY,
  GW_ERROR_INVALID_ARGUMENT, /* Includes values that GIF cannot hold, and calls out of order. */
  GW_ERROR_CALLBACK_FAILED,
  GW_ERROR_CANCELED,
  GW_ERROR_OVER_BUDGET, /* No quality fits `max_bytes`. */
  GW_ERROR_INTERNAL     /* A fault in this library, or in the system under it. */
} gw_error;

/* What a code means, in English. The text is static. A gw_status has the particular cause. */
GW_API const char* gw_error_text(gw_error code);

/* A failure with its cause and place. A `status` parameter may be NULL. */
typedef struct gw_status {
  gw_error code;
  int64_t offset; /* In the input, or -1. */
  int64_t frame;  /* Counted from 0, or -1. */
  char message[136];
} gw_status;

typedef struct gw_limits {
  uint64_t max_pixels;       /* Of the canvas or a frame. Default 2^27. */
  uint64_t max_total_pixels; /* Of all frames together. Default 2^36. */
  uint32_t max_frames;       /* Default 1,000,000. */
  uint64_t reserved[4];
} gw_limits;

typedef struct gw_color {
  uint8_t red, green, blue;
} gw_color;

typedef struct gw_rect {
  uint32_t left, top, width, height;
} gw_rect;

/* Read-only pixels of four bytes each: red, green, blue and straight alpha. */
typedef struct gw_image {
  const uint8_t* pixels;
  uint32_t width, height;
  size_t stride_bytes;
} gw_image;

/* The first place where a file departs from the specification in one way. */
typedef struct gw_finding {
  const char* name; /* Such as "no_end_code". Both strings are static. */
  const char* description;
  bool is_damage; /* Pixels are lost. */
  uint64_t offset;
  int64_t frame; /* Or -1. */
} gw_finding;

/* ---- Probing ---- */

typedef struct gw_info {
  uint32_t width, height; /* Of the canvas. Final once `frame_count` is above 0. */
  uint32_t frame_count;
  uint32_t plays;       /* 0 is forever. */
  uint64_t duration_ms; /* Of one play. */
  bool complete;        /* The end of the file was reached, so the figures are final. */
  /* A pixel's width over its height; 1 unless the file says otherwise. Browsers ignore it. */
  double pixel_aspect;
  gw_color background; /* The color that the file names, if `has_background`. Never painted. */
  bool has_background;
  /* False if the blocks show that every picture is opaque. Damage may turn it on, when a decoder
   * draws that frame. */
  bool may_be_transparent;
  uint64_t reserved[2];
} gw_info;

typedef enum gw_extension_kind {
  GW_EXTENSION_UNKNOWN,
  GW_EXTENSION_COMMENT,
  GW_EXTENSION_PLAIN_TEXT,
  GW_EXTENSION_LOOP,
  GW_EXTENSION_XMP,
  GW_EXTENSION_ICC,
  GW_EXTENSION_APPLICATION
} gw_extension_kind;

typedef struct gw_extension {
  gw_extension_kind kind;
  uint8_t label;
  const uint8_t* header; /* The first sub-block of an application or plain text block. */
  size_t header_size;
  const uint8_t* payload; /* The text, XMP packet or ICC profile. No zero follows it. */
  size_t payload_size;
} gw_extension;

/* The extension lasts until the handler returns. */
typedef void (*gw_extension_handler)(void* user, const gw_extension* extension);

typedef struct gw_probe_options {
  gw_limits limits;
  gw_extension_handler on_extension;
  void* user;
  uint64_t reserved[4];
} gw_probe_options;

/* Whether the bytes start with a GIF signature, which takes six. */
GW_API bool gw_is_gif(const void* head, size_t size);

/* Walks a whole file without decoding pixels. After a failure, `info` covers what came before. */
GW_API gw_error gw_probe(const void* gif, size_t size, const gw_probe_options* options,
                         gw_info* info, gw_status* status);

/* ---- Decoding ---- */

typedef struct gw_decoder gw_decoder;

typedef struct gw_decoder_options {
  gw_limits limits;
  bool strict;       /* Fail on the first oddity. */
  bool forward_only; /* Never go back. Memory then does not grow with the file. */
  unsigned threads;  /* Above 1, the coming frames are decompressed on other threads. */
  /* For the copies of the canvas that make seeking quick. Default 32 MiB; 1 allows none. */
  size_t snapshot_budget_bytes;
  gw_extension_handler on_extension; /* Called once for each, as soon as it has been fed. */
  void* user;
  uint64_t reserved[8];
} gw_decoder_options;

typedef enum gw_step {
  GW_STEP_READY,     /* A frame is on the canvas. */
  GW_STEP_NEED_MORE, /* Feed more bytes, or say that there are none, and call again. */
  GW_STEP_FINISHED,
  GW_STEP_FAILED /* gw_decoder_status() says why. */
} gw_step;

typedef struct gw_frame {
  uint32_t number;
  uint32_t delay_ms;        /* How long to show it, as browsers do. */
  uint32_t stored_delay_ms; /* What the file says. */
  uint64_t start_ms;
  gw_rect changed; /* Holds every pixel that differs from the frame before; all after a jump. */
  gw_rect rect;    /* The stored image's place, which may reach past the canvas. */
  int transparent_index; /* Or -1. */
  uint8_t disposal;      /* As stored, from 0 to 7. */
  bool interlaced;
  bool damaged; /* Some of its pixels are missing. */
  uint64_t reserved[4];
} gw_frame;

/* What gw_decoder_play_to() has done, and when to call it again. */
typedef struct gw_cue {
  /* GW_STEP_READY: another frame follows. GW_STEP_NEED_MORE: the frame due has not arrived.
   * GW_STEP_FINISHED: this picture stays. */
  gw_step step;
  uint32_t wait_ms; /* Until the next frame, or the next look for a late one; else 0. */
  uint64_t late_ms; /* Set the clock back by this, and no frame is skipped for being late. */
  gw_rect changed;  /* What this call changed on the canvas. */
} gw_cue;

/* A decoded pixel is opaque or all zeros, so its alpha is both straight and premultiplied. In the
 * formats without alpha, transparent pixels come out black. */
typedef enum gw_pixel_format { GW_RGBA, GW_BGRA, GW_RGB565, GW_RGB24 } gw_pixel_format;

/* The caller's memory, at least as large as the canvas. It needs no alignment. */
typedef struct gw_surface {
  void* pixels;
  uint32_t width, height;
  size_t stride_bytes;
  gw_pixel_format format;
} gw_surface;

/* A frame as stored: one index for each pixel of its `rect`, in rows from the top down. */
typedef struct gw_indices {
  const uint8_t* pixels;
  size_t pixel_count;
  const gw_color* palette; /* An index past it is black. */
  size_t palette_size;
  uint64_t missing; /* How many pixels a damaged frame lacks. They are 0. */
} gw_indices;

GW_API gw_decoder* gw_decoder_create(const gw_decoder_options* options);
GW_API void gw_decoder_destroy(gw_decoder* decoder);
/* Forgets the file and any failure, to take another. The options and threads stay. */
GW_API void gw_decoder_reset(gw_decoder* decoder);

/* Takes a whole file without copying it, in place of feed and finish. It must stay alive. */
GW_API void gw_decoder_open(gw_decoder* decoder, const void* gif, size_t size);
/* Copies the next piece of the file, of any size. A failure shows in a later step. */
GW_API void gw_decoder_feed(gw_decoder* decoder, const void* piece, size_t size);
/* Says that no more bytes will come. */
GW_API void gw_decoder_finish(gw_decoder* decoder);
/* If the bytes so far go over a limit after the first frame, ends the file before that place, so
 * that the frames up to there play and loop, and returns the failure that this has averted or
 * undone. Otherwise it does nothing, and returns GW_OK. Call it after feeding. */
GW_API gw_error gw_decoder_keep_good_frames(gw_decoder* decoder, gw_status* status);

/* Draws the next frame on the canvas. Damage is no failure: see gw_frame.damaged. */
GW_API gw_step gw_decoder_next(gw_decoder* decoder);
/* After GW_STEP_NEED_MORE, draws what has arrived of the coming frame. Returns what changed. */
GW_API gw_rect gw_decoder_preview(gw_decoder* decoder);
/* Makes frame 0 the next one. Playing again allocates nothing. */
GW_API void gw_decoder_rewind(gw_decoder* decoder);
/* Draws this frame, as if played from the start. GW_STEP_FINISHED if there is none. */
GW_API gw_step gw_decoder_seek(gw_decoder* decoder, uint32_t number);
/* The frame on show at this time, counted over all plays, or -1 if it has not begun to arrive. It
 * needs a decoder that can go back: with `forward_only`, it is always -1. */
GW_API int64_t gw_decoder_frame_at(const gw_decoder* decoder, uint64_t time_ms);
/* Draws what a browser shows at this time, counted over all plays: the frame due, or else the last
 * whole one, or else the rows so far of the first. With `forward_only`, it fails. */
GW_API gw_cue gw_decoder_play_to(gw_decoder* decoder, uint64_t time_ms);

/* The frame on the canvas. */
GW_API gw_frame gw_decoder_frame(const gw_decoder* decoder);
/* The canvas, without a copy. It stays at one address from the first frame on. */
GW_API gw_image gw_decoder_canvas(const gw_decoder* decoder);
/* Copies the canvas, or only `area` if that is not NULL, to the same place in `target`. A bad
 * surface fails this call, and not the decoder. */
GW_API gw_error gw_decoder_copy_to(const gw_decoder* decoder, const gw_surface* target,
                                   const gw_rect* area, gw_status* status);
/* The stored pixels of the frame just drawn, valid until the next step. False if there is none. */
GW_API bool gw_decoder_indices(gw_decoder* decoder, gw_indices* indices);
/* Covers all bytes fed so far, not only the frames drawn. */
GW_API gw_info gw_decoder_info(const gw_decoder* decoder);
/* Gets each kind of oddity met so far, by `index` from 0. False past the last. */
GW_API bool gw_decoder_finding(const gw_decoder* decoder, size_t index, gw_finding* finding);
GW_API gw_status gw_decoder_status(const gw_decoder* decoder);

/* ---- Encoding ---- */

/* Where bytes go. Both functions return false on failure. */
typedef struct gw_sink {
  bool (*write)(void* user, const uint8_t* bytes, size_t size);
  bool (*restart)(void* user); /* Drops all that was written. May be NULL unless a call needs it. */
  void* user;
} gw_sink;

/* Bytes in memory. Start from `= {0}`, and end with gw_buffer_free(). */
typedef struct gw_buffer {
  uint8_t* data;
  size_t size;
  size_t capacity;
} gw_buffer;

/* A sink that appends to `buffer`, and can restart. */
GW_API gw_sink gw_buffer_sink(gw_buffer* buffer);
/* Releases the bytes, and leaves the buffer empty. free() on `data` serves too, but only in a
 * program that has the library's C runtime, which on Windows it may not. */
GW_API void gw_buffer_free(gw_buffer* buffer);

typedef enum gw_effort { GW_EFFORT_DEFAULT, GW_EFFORT_FAST, GW_EFFORT_MAX } gw_effort;

typedef enum gw_dither {
  GW_DITHER_AUTO,
  GW_DITHER_NONE,
  GW_DITHER_ORDERED,
  GW_DITHER_DIFFUSION
} gw_dither;

/* How a picture meets a width and a height that are both given. */
typedef enum gw_fit {
  GW_FIT_DEFAULT, /* Stretches. With any other, pictures may differ from the first one's size. */
  GW_FIT_STRETCH,
  GW_FIT_CONTAIN, /* The largest size within them that keeps the aspect ratio. */
  GW_FIT_COVER,   /* Fills them, and cuts off what is over on both sides. */
  GW_FIT_PAD      /* As contain, in the middle of a canvas of the full size. */
} gw_fit;

/* Auto is nearest for at most 256 colors that are enlarged by a whole factor. */
typedef enum gw_filter { GW_FILTER_AUTO, GW_FILTER_NEAREST, GW_FILTER_SMOOTH } gw_filter;

/* Clockwise. */
typedef enum gw_rotation { GW_ROTATE_NONE, GW_ROTATE_90, GW_ROTATE_180, GW_ROTATE_270 } gw_rotation;

typedef enum gw_flip { GW_FLIP_NONE, GW_FLIP_HORIZONTAL, GW_FLIP_VERTICAL } gw_flip;

typedef struct gw_encoder_options {
  /* From 1 to 100. By default a frame whose colors fit is stored exactly, and others get 90. */
  double quality;
  uint64_t max_bytes; /* Find the best quality that fits. Needs gw_encode() or gw_optimize(). */
  gw_effort effort;

  gw_rect crop;           /* Applied before `rotation`, `flip` and resizing, in that order. */
  uint32_t width, height; /* The size to write. Where one is 0, it follows the aspect ratio. */

  uint32_t max_colors;     /* From 2 to 256 for the whole animation, transparency among them. */
  const gw_color* palette; /* Use only these colors. */
  size_t palette_size;
  const gw_color* keep_colors; /* Pixels of these colors stay exact. */
  size_t keep_color_count;
  gw_dither dither;

  const gw_color* matte;   /* Blend partly transparent pixels onto this color. */
  uint8_t alpha_threshold; /* A lower alpha becomes transparent. Default 128. */
  bool opaque;             /* Make no pixel transparent. */

  uint32_t plays; /* 0 is forever. */
  double speed;   /* 2 plays twice as fast. */
  double fps;     /* Resample to this rate, and keep the duration. */

  bool interlace;
  bool full_frames;     /* Store whole pictures instead of differences. */
  bool keep_duplicates; /* Do not merge equal frames. */

  unsigned threads; /* The bytes written are the same for any number. */
  gw_limits limits;
  /* Follows the work. `total` is 0 where it is not known. Return false to cancel. */
  bool (*progress)(void* user, uint64_t frames_done, uint64_t total);
  void* user;

  const gw_color* background; /* Put the pictures on it, so that nothing is transparent. */
  uint32_t min_width;    /* With `max_bytes`, shrink down to this width where that looks better. */
  uint32_t end_pause_ms; /* The last frame is shown this much longer. */
  gw_fit fit;
  gw_filter filter;
  gw_rotation rotation;
  gw_flip flip;
  uint64_t reserved[4];
} gw_encoder_options;

typedef struct gw_encoder gw_encoder;

/* Copies the options, and the colors they point to. A bad option fails the first call. */
GW_API gw_encoder* gw_encoder_create(gw_sink sink, const gw_encoder_options* options);
GW_API void gw_encoder_destroy(gw_encoder* encoder);

/* Adds a whole picture, of the first one's size unless `fit` is set. Rounding to GIF's steps of
 * 10 ms carries over. `changed` may be NULL, or hold all that differs from the picture before,
 * which saves time. */
GW_API gw_error gw_encoder_add_frame(gw_encoder* encoder, const gw_image* picture,
                                     double duration_ms, const gw_rect* changed);
/* The same for pixels of blue, green, red and straight alpha, as screens are captured. */
GW_API gw_error gw_encoder_add_bgra_frame(gw_encoder* encoder, const gw_image* picture,
                                          double duration_ms, const gw_rect* changed);
GW_API gw_error gw_encoder_add_comment(gw_encoder* encoder, const char* text);
/* Writes the frames still held, and the trailer. A single frame makes a still. */
GW_API gw_error gw_encoder_finish(gw_encoder* encoder);
GW_API gw_status gw_encoder_status(const gw_encoder* encoder);

/* Adds all frames to the encoder, the same ones every time, and neither finishes nor destroys it.
 * Returns false on failure. */
typedef bool (*gw_frame_producer)(void* user, gw_encoder* encoder);

/* Encodes frames that can be produced more than once, which `max_bytes` needs and `max_colors`
 * gains from. With `max_bytes`, the sink must be able to restart. */
GW_API gw_error gw_encode(gw_frame_producer frames, void* user, gw_sink sink,
                          const gw_encoder_options* options, gw_status* status);

/* ---- Optimizing and editing ---- */

/* Frames from `first` to `last`, both included. It runs backwards if `first` is the greater. */
typedef struct gw_frame_span {
  uint32_t first, last; /* From 0. UINT32_MAX is the file's last frame. */
} gw_frame_span;

/* Which frames to keep. The fields apply in this order, and each picture keeps its time. A frame
 * that does not exist, or a selection that leaves none, is a GW_ERROR_INVALID_ARGUMENT. */
typedef struct gw_selection {
  const gw_frame_span* frames; /* In this order, and they may repeat. None is all. */
  size_t span_count;
  double start_ms, end_ms; /* Only what the input shows between these times. An end of 0 is none. */
  bool reverse;
  bool bounce; /* Forwards and then back. */
} gw_selection;

typedef struct gw_optimize_options {
  /* `effort`, `threads`, `limits` and `progress` always apply, and `plays` never does. What
   * gw_edit() can do too is exact. Any other field re-encodes the pictures, or steers that. */
  gw_encoder_options encoder;
  bool strip; /* Drop comments, XMP, ICC and every other extension but the loop block. */
  const gw_selection* selection; /* May be NULL. */
  uint64_t reserved[3];
} gw_optimize_options;

typedef struct gw_optimize_report {
  uint64_t input_bytes, output_bytes;
  bool kept_input; /* Nothing was gained, so the output is the input's bytes. */
  bool damaged;    /* The input lacks pixels. The output shows what it showed. */
  /* Bytes after the trailer or a stray byte that the output lacks, unless they are all padding. */
  uint64_t dropped_bytes;
  uint32_t width, height;  /* Of the output. */
  uint32_t inexact_frames; /* As in gw_edit_report. */
  float quality;           /* As asked for, or the mean of what `max_bytes` chose, or else 0. */
  uint64_t reserved[1];
} gw_optimize_report;

/* Writes a GIF that shows the same pictures for the same times, plays as often, and is no larger.
 * Only options that ask for other geometry, colors or timing can make it grow. The sink must be
 * able to restart. `report` may be NULL. */
GW_API gw_error gw_optimize(const void* gif, size_t size, gw_sink sink,
                            const gw_optimize_options* options, gw_optimize_report* report,
                            gw_status* status);

typedef struct gw_edit_options {
  /* Edits of timing and metadata, which on their own copy every image's data untouched. */
  const uint32_t* plays;   /* NULL keeps the count. 0 is forever. */
  const double* delays_ms; /* One per frame of the result. The last one repeats. */
  size_t delay_count;
  double speed;          /* 2 plays twice as fast. */
  uint32_t end_pause_ms; /* The last frame is shown this much longer. */
  bool strip;            /* Drop comments, XMP, ICC and every other extension but the loop block. */
  const char* const* comments; /* Added after any stripping. */
  size_t comment_count;

  /* Edits of the pictures, in this order. They are exact, except in a frame that needs more colors
   * than a table holds, which gets quality 100. */
  gw_selection selection;
  gw_rect crop;
  gw_rotation rotation;
  gw_flip flip;
  const gw_color* background;
  /* For gw_join(): how a GIF of another size meets the first one's canvas. By default it fails. */
  gw_fit fit;

  gw_effort effort;
  unsigned threads;
  gw_limits limits;
  /* As in gw_encoder_options. It is not called while image data is only copied. */
  bool (*progress)(void* user, uint64_t frames_done, uint64_t total);
  void* user;
  uint64_t reserved[8];
} gw_edit_options;

typedef struct gw_edit_report {
  uint32_t slowed_frames;  /* Were to last less than 20 ms, and got 20 ms. */
  uint32_t inexact_frames; /* Needed more colors than a table holds. */
  bool damaged;
  uint64_t dropped_bytes; /* As in gw_optimize_report. */
  uint64_t reserved[4];
} gw_edit_report;

/* Writes an edited copy. `report` may be NULL. */
GW_API gw_error gw_edit(const void* gif, size_t size, gw_sink sink, const gw_edit_options* options,
                        gw_edit_report* report, gw_status* status);

/* Writes `count` GIFs one after another, to play as often as the first does. Edits of the pictures
 * apply to each of them, and the others to the whole. */
GW_API gw_error gw_join(const void* const* gifs, const size_t* sizes, size_t count, gw_sink sink,
                        const gw_edit_options* options, gw_edit_report* report, gw_status* status);

/* ---- The job: all of the above and more, with options by name ----
 *
 * Add sources, set options, run, and read the report. A call that fails leaves the job as it was,
 * and gw_job_status() tells why. What the callbacks refer to must outlive the job's runs. */

typedef struct gw_job gw_job;

typedef enum gw_source_kind {
  GW_SOURCE_PICTURES,  /* They have no times: the options `fps` and `delay` give those. */
  GW_SOURCE_ANIMATION, /* Frames with times. */
  GW_SOURCE_VIDEO,     /* The same from a lossy codec, whose very pixels are not worth keeping. */
  GW_SOURCE_LOSSLESS_VIDEO
} gw_source_kind;

/* Frames that the job asks for one by one. They have one size, unless the option `fit` is set. */
typedef struct gw_frame_source {
  gw_source_kind kind;
  /* Fills in the next frame, whose pixels must last until the next call, and answers GW_STEP_READY,
   * GW_STEP_FINISHED or GW_STEP_FAILED. A duration that is left as it is, below 0, is that of a
   * picture. */
  gw_step (*next)(void* user, gw_image* picture, double* duration_ms);
  /* Makes the frame that is on show at `position` the next one, or any before it, and returns where
   * that one starts, or -1 on failure. Going to 0 is always right. A position counts milliseconds,
   * or for pictures frames. It may be NULL unless gw_job_needs_seek(). */
  double (*seek)(void* user, double position);
  void* user;
  /* These two are 0 where they are not known. Only those of a video may be rough. */
  uint64_t frames;
  double duration_ms;
  double fps; /* The steady rate of a recording. Above 30, it is divided by default. */
  uint64_t reserved[4];
} gw_frame_source;

/* A picture that is laid on top after resizing, such as a logo or a line of text. */
typedef struct gw_overlay {
  /* Gives it for a canvas of this size. The pixels must last until the next call. */
  bool (*draw)(void* user, uint32_t width, uint32_t height, gw_image* picture);
  void* user;
  const char* place;       /* "center" or NULL, "top", "bottom-right" and so on, or "+X+Y". */
  double start_ms, end_ms; /* In the input's own time. An end of 0 is the input's. */
  uint64_t reserved[4];
} gw_overlay;

typedef enum gw_stage { GW_STAGE_SURVEYING, GW_STAGE_ESTIMATING, GW_STAGE_WRITING } gw_stage;

typedef struct gw_job_progress {
  gw_stage stage;
  uint32_t pass;         /* From 1. A job that has to write again counts anew in each. */
  uint64_t frames;       /* Read in this stage. */
  uint64_t total_frames; /* Expected, or 0. */
  double share;          /* Of the whole job, from 0 to 1, or -1 if its length is not known. */
} gw_job_progress;

/* Something to tell the user. */
typedef struct gw_note {
  const char* code; /* One of those that docs/job.md lists. Later versions may add more. */
  const char* text; /* In English. It names options as flags, such as --max-size. */
  int64_t source;   /* The one that it is about, counted from 0, or -1. */
} gw_note;

typedef struct gw_job_report {
  uint32_t width, height;
  uint64_t frame_count;
  uint64_t duration_ms;
  uint64_t size_bytes;
  double quality; /* As asked for, or the mean of what `max-size` chose. 0 if neither was set. */
  uint32_t plays; /* 0 is forever. */
  bool damaged;   /* A GIF lacks pixels, and so does the output. */
  const gw_note* notes;
  size_t note_count;
  uint64_t reserved[4];
} gw_job_report;

/* All texts are static. */
typedef struct gw_option_info {
  const char* name; /* Such as "max-size". gw_job_set() also takes "max_size". */
  /* "flag", "integer", "number", "bytes", "color", "choice" or "text", or the unit of a time that
   * names none: "seconds" or "milliseconds". */
  const char* type;
  const char* value;         /* For a usage line: "WxH+X+Y", or the choices as "a|b". */
  const char* default_value; /* Empty if the help tells what happens without it. */
  const char* help;
  const char* topic; /* "quality", "time", "shape", "color", "file" or "general". */
  /* "one"; "list" for several with commas between; "repeated" for a call each. */
  const char* count;
  const char* output; /* What it applies to: "any", "gif" or "pictures". */
} gw_option_info;

/* Counts from 0, and gives NULL past the end. */
GW_API const gw_option_info* gw_job_option(size_t index);

GW_API gw_job* gw_job_create(void);
GW_API void gw_job_destroy(gw_job* job);
/* As on the command line: gw_job_set(job, "max-size", "2M"). A flag takes "true" or "false". A
 * failure names what is wrong, and the nearest thing that is right. */
GW_API gw_error gw_job_set(gw_job* job, const char* name, const char* value);
/* Whether the options have frames read more than once, or out of order. */
GW_API bool gw_job_needs_seek(const gw_job* job);
/* Sources play one after another. */
GW_API gw_error gw_job_add_frames(gw_job* job, const gw_frame_source* frames);
/* The bytes are not copied. GIFs are rewritten without loss where the options allow it. */
GW_API gw_error gw_job_add_gif(gw_job* job, const void* gif, size_t size);
GW_API gw_error gw_job_add_overlay(gw_job* job, const gw_overlay* overlay);
/* Return false from it to cancel. */
GW_API gw_error gw_job_on_progress(gw_job* job,
                                   bool (*progress)(void* user, const gw_job_progress*),
                                   void* user);
/* Writes a GIF. The sink needs `restart` for a GIF as the source, `max-size` or `preset`. After a
 * failure, what was written is no GIF. A job whose sources can seek may run again. */
GW_API gw_error gw_job_run(gw_job* job, gw_sink sink);
/* Hands over whole pictures instead, until `take` returns false, which is no failure. */
GW_API gw_error gw_job_run_to_pictures(
    gw_job* job, bool (*take)(void* user, const gw_image* picture, double duration_ms), void* user);
/* Of the last run, whose notes last until the next. After a failure they may name a cure. */
GW_API gw_job_report gw_job_get_report(const gw_job* job);
/* Of the last call that returned a gw_error. */
GW_API gw_status gw_job_status(const gw_job* job);

#ifdef __cplusplus
}
#endif

#endif
