<?xml version="1.0" encoding="UTF-8"?>
<NOTICE>
  <PREAMB>
    <AGENCY TYPE="S">SECURITIES AND EXCHANGE COMMISSION</AGENCY>
    <DEPDOC>[Release No. 34–00017; File No. SR–EXAMPLE–2019–001]</DEPDOC>
    <SUBJECT>Self-Regulatory Organizations; Example Options Exchange, Inc.; Notice of Filing and Immediate Effectiveness of a Proposed Rule Change To Lengthen the Term of Long-Term Index Options</SUBJECT>
    <DATE>April 16, 2019.</DATE>
    <P>SPECIMEN. This document was written to show how Ruleline works. The exchange is invented, and nobody filed or issued it.</P>
    <P>Pursuant to Section 19(b)(1) of the Securities Exchange Act of 1934 (the “Act”)<SU>1</SU><FTREF/> and Rule 19b-4 thereunder,<SU>2</SU><FTREF/> notice is hereby given that on April 8, 2019, Example Options Exchange, Inc. (the “Exchange” or “Example Options”) filed with the Securities and Exchange Commission (the “Commission”) the proposed rule change that Items I and II below describe.</P>
    <FTNT><P><SU>1</SU> 15 U.S.C. 78s(b)(1).</P></FTNT>
    <FTNT><P><SU>2</SU> 17 CFR 240.19b-4.</P></FTNT>
    <HD SOURCE="HD1">I. Self-Regulatory Organization’s Statement of the Terms of Substance of the Proposed Rule Change</HD>
    <P>The Exchange proposes to list index options with longer terms. The text of the proposed rule change is available at the Exchange’s principal office.</P>
    <HD SOURCE="HD1">II. Self-Regulatory Organization’s Statement of the Purpose of, and Statutory Basis for, the Proposed Rule Change</HD>
    <HD SOURCE="HD2">1. Purpose</HD>
    <P>Rule 24.9(b) currently provides that long-term index option series may expire from 12 to 60 months after they are listed. The Exchange proposes to amend Rule 24.9(b) to provide that long-term index option series may expire from 12 to 180 months after they are listed. The Exchange believes that insurers, whose liabilities run for decades, will use the longer terms.</P>
    <P>The Exchange does not propose to amend Rule 24.9(a), which limits the number of nearer expirations.</P>
    <HD SOURCE="HD2">2. Statutory Basis</HD>
    <P>The Exchange believes that the proposal is consistent with Section 6(b)(5) of the Act,<SU>3</SU><FTREF/> because it brings to a public market contracts that now trade only in private.</P>
    <FTNT><P><SU>3</SU> 15 U.S.C. 78f(b)(5).</P></FTNT>
    <HD SOURCE="HD1">III. Date of Effectiveness of the Proposed Rule Change and Timing for Commission Action</HD>
    <P>The change has little effect on investors or on competition, and by its terms does not become operative for 30 days from the date of filing. It has therefore become effective pursuant to Section 19(b)(3)(A) of the Act<SU>4</SU><FTREF/> and Rule 19b-4(f)(6) thereunder.<SU>5</SU><FTREF/></P>
    <FTNT><P><SU>4</SU> 15 U.S.C. 78s(b)(3)(A).</P></FTNT>
    <FTNT><P><SU>5</SU> 17 CFR 240.19b-4(f)(6).</P></FTNT>
    <HD SOURCE="HD1">IV. Solicitation of Comments</HD>
    <P>Comments should refer to File Number SR-EXAMPLE-2019-001 and should be submitted on or before May 13, 2019.</P>
    <P>For the Commission, by the Division of Trading and Markets, pursuant to delegated authority.<SU>6</SU><FTREF/></P>
    <FTNT><P><SU>6</SU> 17 CFR 200.30-3(a)(12).</P></FTNT>
  </PREAMB>
  <FRDOC>[FR Doc. 2019–00000 Filed 4–19–19; 8:45 am]</FRDOC>
  <BILCOD>BILLING CODE 8011–01–P</BILCOD>
</NOTICE>
