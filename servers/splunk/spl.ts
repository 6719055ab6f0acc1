import { Failure } from '../kit/failure.ts';

/**
 * Listed by what is allowed, since an app can add a command of any name that writes. `map` and `foreach` build
 * commands from data, and `rest` reaches stored passwords, so they are left out.
 */
const READING_COMMANDS = `
  abstract accum addcoltotals addinfo addtotals analyzefields anomalies anomalousvalue anomalydetection append
  appendcols appendpipe arules associate autoregress bin bucket bucketdir chart cluster cofilter concurrency
  contingency convert correlate datamodel dbinspect dedup delta diff erex eval eventcount eventstats extract
  fieldformat fields fieldsummary filldown fillnull findtypes format gauge gentimes geom geomfilter geostats
  head highlight inputcsv inputlookup iplocation join kmeans kv kvform localize lookup makecontinuous makemv
  makeresults metadata metasearch mpreview msearch mstats multikv multisearch mvcombine mvexpand nomv outlier overlap
  pivot predict rangemap rare regex reltime rename replace return reverse rex scrub search searchtxn selfjoin set
  setfields sort spath stats strcat streamstats table tags tail timechart timewrap top transaction transpose
  trendline tstats typeahead typer uniq untable walklex where x11 xmlkv xmlunescape xpath xyseries
`
  .trim()
  .split(/\s+/);

const SAVED_SEARCH = /\bsaved(?:search|splunk)\b/i;
const QUOTED_SAVED_SEARCH = /"saved(?:search|splunk)"\s*=/i;
const REAL_TIME = /(?:earliest|latest)(?:_time)?"?\s*=\s*["']?rt/i;

/** Text as one value in SPL. It may hold no backtick and no control character. */
export function quoted(text: string): string {
  return `"${text.replace(/[\\"]/g, '\\$&')}"`;
}

/** The search as Splunk wants it. Throws unless each of its commands, in subsearches too, is known only to read. */
export function readOnlySearch(query: string, extraCommands: string[]): string {
  const search = /^(?:\||search\s)/i.test(query) ? query : `search ${query}`;
  if (/`|[^\P{Cc}\t\r\n]/u.test(search))
    throw refused(
      'holds a backtick or a control character, and a macro could hide any command',
      'Write out the definition that list_splunk_macros gives, and leave out comments.',
    );
  if (REAL_TIME.test(search)) throw refused('is in real time, so it would never end', 'Use a range such as -15m.');
  // Splunk takes single quotes as quotes in some commands only, so the search must be harmless either way.
  for (const bare of [outsideQuotes(search, false), outsideQuotes(search, true)]) {
    if (SAVED_SEARCH.test(bare) || QUOTED_SAVED_SEARCH.test(search))
      throw refused(
        'runs a saved search, which could hold any command',
        'Write out the SPL that list_splunk_saved_searches gives.',
      );
    for (const [, command = ''] of bare.matchAll(/(?:\[\s*\|?|\|)\s*([^\s|[\]]*)/g)) {
      if (READING_COMMANDS.includes(command.toLowerCase()) || extraCommands.includes(command.toLowerCase())) continue;
      if (!command)
        throw refused('has a "|" or "[" with no command after it', 'Remove it, or put it in double quotes.');
      throw refused(
        `uses "${command}", which writes, or is not known only to read`,
        "Leave it out, or put it in double quotes if it is text. The user can allow an app's own command in extra_commands.",
      );
    }
  }
  return search;
}

/** The search with each quoted string emptied. */
function outsideQuotes(search: string, withSingleQuotes: boolean): string {
  if (withSingleQuotes) return search.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs, '""');
  return search.replace(/"(?:[^"\\]|\\.)*"|(\\?")/gs, (_string, stray) => {
    if (stray)
      throw refused(
        'has a double quote that is unclosed, or escaped outside a string',
        'Put the text in double quotes, with \\" for each one inside.',
      );
    return '""';
  });
}

function refused(what: string, nextStep: string): Failure {
  return new Failure({
    code: 'SEARCH_REFUSED',
    reason: `The search ${what}. Nothing was run.`,
    nextStep,
    retrySafe: true,
  });
}
