import { checkFormat } from './check-format.js';
import { checkSize } from './check-size.js';
import { possibleValues } from './domain.js';
import { cannotBeJudged, changed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { partsOf, stated } from './schema.js';

const matchesEveryString = /^(\^?(\.\*)?|(\.\*)?\$|\^?\[\\s\\S\]\*\$?)$/;

// What 3.0 says with a format, 3.1 says with a content keyword.
const contentFormats = [
  { format: 'byte', keyword: 'contentEncoding', value: 'base64' },
  { format: 'binary', keyword: 'contentMediaType', value: 'application/octet-stream' },
] as const;

/** Checks lengths, `pattern`, `format` and the content keywords. */
export function checkStrings(inquiry: Inquiry): void {
  const { narrow, wide } = inquiry;
  const values = possibleValues(narrow, 'string')?.map(String);
  const lengths = values?.map((value) => [...value].length).sort((a, b) => a - b);
  checkSize(inquiry, 'Length', { least: lengths?.[0] ?? 0, most: lengths?.at(-1) ?? Infinity });
  checkFormat(inquiry, 'string', (format) =>
    contentFormats.some((same) => same.format === format && stated(narrow, same.keyword).includes(same.value)),
  );

  const [own, required] = [stated(narrow, 'pattern'), stated(wide, 'pattern')];
  for (const pattern of required) {
    if (own.includes(pattern) || matchesEveryString.test(pattern)) continue;
    if (values?.every((value) => inquiry.matches(pattern, value))) continue;
    const replaced = own.find((other) => !required.includes(other));
    const remark = replaced === undefined ? '' : cannotBeJudged;
    inquiry.report(changed('pattern', replaced && `/${replaced}/`, `/${pattern}/`, remark));
  }

  for (const keyword of ['contentMediaType', 'contentEncoding'] as const) {
    const implied = contentFormats.filter(
      (same) => same.keyword === keyword && stated(narrow, 'format').includes(same.format),
    );
    const declared = [...stated(narrow, keyword), ...implied.map(({ value }) => value)];
    for (const value of stated(wide, keyword)) {
      if (declared.some((other) => other.toLowerCase() === value.toLowerCase())) continue;
      inquiry.report(changed(keyword, declared[0], value));
    }
  }
  for (const content of stated(wide, 'contentSchema')) {
    const question = { narrow: partsOf(...stated(narrow, 'contentSchema')), wide: partsOf(content) };
    inquiry.require(question, { under: 'contentSchema' });
  }
}
