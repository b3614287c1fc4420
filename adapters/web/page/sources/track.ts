// A video's track, as Mediabunny takes it from its container, and where it starts and ends.

import {
  BlobSource, EncodedPacketSink, Input, type InputVideoTrack, MATROSKA, MP4, MPEG_TS, QTFF, WEBM,
} from 'mediabunny';

import { settleColors } from './colors.js';
import { isInterlaced } from './fields.js';
import { undecodable } from './kinds.js';
import { isWholeMatroska } from './matroska.js';
import { Refusal, lackOfCodecs, quoted } from './source.js';

/** A whole file may fall short of the length that it states by this much. */
const SLACK_S = 0.25;
/** Sound comes in blocks, so it overlaps the pictures a little. That would be a hitch in a loop. */
const SOUND_PADDING_S = 0.1;

export interface Video {
  track: InputVideoTrack;
  /** The stamp that is time 0, in seconds. */
  start: number;
  /** The browser takes BT.709 for it, where BT.601 is due. */
  isMiscolored: boolean;
  isInterlaced: boolean;
}

const videos = new WeakMap<File, Video>();

/** As in png2gif, the file's start counts. Frames before 0 are those that an editor has cut. */
async function startOf(track: InputVideoTrack): Promise<number> {
  const [own, ofFile] = [await track.getFirstTimestamp(), await track.input.getFirstTimestamp()];
  return Math.max(0, own - ofFile < SOUND_PADDING_S ? own : ofFile);
}

export async function videoOf(file: File): Promise<Video> {
  const known = videos.get(file);
  if (known) return known;
  if (typeof VideoDecoder === 'undefined') {
    throw lackOfCodecs('This browser is too old to read video frame by frame.');
  }
  const formats = [MP4, QTFF, WEBM, MATROSKA, MPEG_TS];
  const input = new Input({ source: new BlobSource(file), formats });
  const track = await input.getPrimaryVideoTrack();
  if (!track) {
    if ((await input.getFormat()) === MPEG_TS) throw undecodable(file);
    if ((await input.getTracks()).length === 0) throw new Error('no tracks');
    throw new Refusal(`${quoted(file)} has only sound. Choose a video, a GIF or pictures.`);
  }
  const isMiscolored = await settleColors(track);
  if (!(await track.canDecode())) throw undecodable(file, (await track.getCodec()) ?? undefined);
  const start = await startOf(track);
  const video = { track, start, isMiscolored, isInterlaced: await isInterlaced(track) };
  videos.set(file, video);
  return video;
}

/** For a file whose index names a last frame that is not there. */
async function reachOf(track: InputVideoTrack): Promise<number> {
  let reached = 0;
  const sink = new EncodedPacketSink(track);
  for await (const packet of sink.packets(undefined, undefined, { metadataOnly: true })) {
    reached = Math.max(reached, packet.timestamp + packet.duration);
  }
  return reached;
}

/** In seconds. The last frame stays until the file ends, which may be long after it began. */
export async function endOf(
  file: File,
  track: InputVideoTrack,
  frameS: number,
): Promise<{ end: number; cutShort: boolean }> {
  const last = await new EncodedPacketSink(track).getPacket(Infinity, { metadataOnly: true });
  if (!last) return { end: await reachOf(track), cutShort: true };
  // A browser's recording gives its last frame no duration.
  const own = last.timestamp + (last.duration || frameS);
  const format = await track.input.getFormat();
  if (format === MPEG_TS) return { end: own, cutShort: false };
  const held = await track.input.computeDuration();
  const stated = (await track.input.getDurationFromMetadata()) ?? 0;
  const isMatroska = format === WEBM || format === MATROSKA;
  if (stated > held + SLACK_S && !(isMatroska && (await isWholeMatroska(file)))) {
    return { end: own, cutShort: true };
  }
  const ofFile = isMatroska ? Math.max(held, stated) : held;
  return { end: ofFile - own < SOUND_PADDING_S ? own : ofFile, cutShort: false };
}
