import { cannotBeJudged, changed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { stated } from './schema.js';

/** Checks what is compared only by its text: Keelson's own rules, unknown keywords, `xml` and `default`. */
export function checkOpaque(inquiry: Inquiry): void {
  const { narrow, wide } = inquiry;
  const ownRules = stated(narrow, 'rules').flat();
  for (const rule of stated(wide, 'rules').flat()) {
    if (!ownRules.includes(rule)) inquiry.report(changed('The rule', undefined, rule));
  }

  for (const [keyword, text] of stated(wide, 'unjudged').flatMap((keywords) => [...keywords])) {
    const own = stated(narrow, 'unjudged').map((keywords) => keywords.get(keyword));
    if (!own.includes(text))
      inquiry.report({ ...changed(keyword, own.find(Boolean), text, cannotBeJudged), unjudged: true });
  }

  const [[ownXml], [xml]] = [stated(narrow, 'xml'), stated(wide, 'xml')];
  if (inquiry.medium.syntax === 'xml' && xml !== undefined && xml !== ownXml) {
    inquiry.report({ ...changed('xml', ownXml, xml, cannotBeJudged), unjudged: true });
  }

  const [[ownDefault], [fallback]] = [stated(narrow, 'default'), stated(wide, 'default')];
  if (fallback !== undefined && fallback !== ownDefault) {
    inquiry.report({ ...changed('default', ownDefault, fallback), harmless: true });
  }
}
